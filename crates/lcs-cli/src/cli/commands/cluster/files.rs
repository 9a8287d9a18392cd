//! The outputs of `lcs cluster`.

use crate::analysis::cluster;
use crate::cli::input::Text;
use crate::cli::output::{Output, Outputs};
use crate::cli::{args, extensions};
use crate::engine::Engine;
use crate::format::clusters::{
    self, ClstrIdentity, Format, Recipe, Records, Samples, UcHit, UcWriter, Writer,
};
use crate::format::failure::{Result, usage};
use crate::model::clusters::Clusters;
use crate::model::ids::ItemId;
use crate::resources::progress::ProgressSpan;
use crate::resources::tally::Phase;
use std::path::Path;

/// The format of the main output, and the files that go beside it.
pub struct Files {
    pub format: Format,
    centroids: Option<Output>,
    members: Option<Output>,
    unmatched: Option<Output>,
    otu_table: Option<Output>,
    samples: Samples,
    /// The sample that each input stands for.
    input_names: Vec<String>,
}

impl Files {
    /// Opens the main output and these.
    pub fn open(
        args: &args::Cluster,
        input_names: Vec<String>,
        outputs: &mut Outputs,
    ) -> Result<(Output, Self)> {
        args.otu_table.as_deref().map_or(Ok(()), expect_tsv)?;
        let members = args.members.as_deref().map(|path| outputs.open_folder(path)).transpose()?;
        let wants_table_alone = args.otu_table.as_deref() == Some(Path::new("-"))
            && args.destination.path.is_none()
            && args.format.is_none();
        let output = match wants_table_alone {
            true => Output::discarded(),
            false => outputs.open(args.destination.path.as_deref())?,
        };
        let files = Self {
            centroids: outputs.open_if_named(args.centroids.as_deref())?,
            members,
            unmatched: outputs.open_if_named(args.unmatched.as_deref())?,
            otu_table: outputs.open_if_named(args.otu_table.as_deref())?,
            format: extensions::choose(args.format, output.path())?,
            samples: args.samples.unwrap_or(Samples::File),
            input_names,
        };
        Ok((output, files))
    }

    /// What must be kept of the records.
    pub fn text(&self) -> Text {
        match (&self.members, &self.centroids, &self.unmatched) {
            (Some(_), ..) | (None, Some(_), Some(_)) => Text::Kept,
            (None, Some(_), None) => Text::KeptOfDistinct,
            (None, None, Some(_)) => Text::KeptOfInputs,
            (None, None, None) => Text::Dropped,
        }
    }

    /// This must come before any small cluster is left out, whose inputs did match.
    pub fn write_unmatched(&mut self, clusters: &Clusters, records: &Records) -> Result {
        let Some(file) = &mut self.unmatched else { return Ok(()) };
        clusters::write_records(records.unmatched(clusters), records, file)
    }

    /// Writes the other files that go beside the main output.
    pub fn write_beside(&mut self, clusters: &Clusters, records: &Records) -> Result {
        if let Some(file) = &mut self.centroids {
            clusters::write_centroids(clusters, records, file)?;
        }
        if let Some(file) = &mut self.otu_table {
            clusters::write_otu_table(clusters, records, self.samples, &self.input_names, file)?;
        }
        if let Some(folder) = &mut self.members {
            for (number, items) in clusters.iter().enumerate() {
                folder.start_file(&format!("{number}.fa"))?;
                clusters::write_records(records.of_all(items), records, folder)?;
            }
        }
        Ok(())
    }

    /// Writes the main output. The items were taken in this `order`.
    pub fn write_clusters(
        &self,
        engine: &Engine,
        writer: Writer,
        recipe: &Recipe,
        order: &[ItemId],
        output: &mut Output,
        progress: ProgressSpan,
    ) -> Result {
        let clusters = writer.clusters;
        let is_kept = |item: &ItemId| clusters.find_centroid(item.index()).is_some();
        let kept = || order.iter().copied().filter(is_kept).collect::<Vec<_>>();
        let scored = || cluster::pairs_with_centroids(engine, clusters, progress);
        let aligning =
            |work: &mut dyn FnMut() -> Result| progress.tally().time(Phase::Aligning, work);
        match self.format {
            Format::Json => writer.json(recipe, output),
            Format::Tsv => writer.tsv(output),
            Format::Table => writer.table(&scored()?, output),
            Format::Clstr if ClstrIdentity::needs_alignment(engine.labels) => aligning(&mut || {
                writer.clstr(&aligned_identities(engine, clusters, &kept(), progress)?, output)
            }),
            Format::Clstr => {
                let identity = |pair| ClstrIdentity::of_scored(engine.labels, pair);
                writer.clstr(&scored()?.into_iter().map(identity).collect::<Vec<_>>(), output)
            }
            Format::Uc => aligning(&mut || {
                let pairs = cluster::pairs_to_align(engine, clusters, &kept(), progress)?;
                let mut uc = UcWriter::new(writer, output);
                let hit = |aligned| Ok(UcHit::new(engine.labels, &aligned));
                engine.aligner(&pairs, progress).for_each(hit, |hit| uc.write(hit))?;
                uc.finish()
            }),
        }
    }

    /// Completes all outputs, as the `result` of writing them allows.
    pub fn commit<T>(self, output: Output, result: Result<T>) -> Result<T> {
        let Self { centroids, members, unmatched, otu_table, .. } = self;
        output.commit_with([centroids, unmatched, otu_table, members].into_iter().flatten(), result)
    }
}

/// For each item, its identity with its centroid. Only those of `items` are worked out.
fn aligned_identities(
    engine: &Engine,
    clusters: &Clusters,
    items: &[ItemId],
    progress: ProgressSpan,
) -> Result<Vec<ClstrIdentity>> {
    let pairs = cluster::pairs_to_align(engine, clusters, items, progress)?;
    let mut identities = vec![ClstrIdentity::default(); engine.labels.rows.len()];
    engine.aligner(&pairs, progress).for_each(
        |aligned| Ok((aligned.pair.a(), ClstrIdentity::of_aligned(engine.labels, &aligned))),
        |(item, identity)| -> Result {
            identities[item] = identity;
            Ok(())
        },
    )?;
    Ok(identities)
}

fn expect_tsv(table: &Path) -> Result {
    let is_biom = table.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("biom"));
    if is_biom || extensions::choose::<clusters::TableFormat>(None, Some(table)).is_err() {
        return Err(usage!(
            "the OTU table is TSV, which {} does not promise; name it .tsv",
            table.display()
        ));
    }
    Ok(())
}
