//! `lcs pairs`.

use crate::cli::args;
use crate::cli::console::counted;
use crate::cli::input::Inputs;
use crate::cli::output::Outputs;
use crate::cli::session::Session;
use crate::format::failure::Result;
use crate::format::shard::{Job, Kind, PartWriter};
use crate::format::{self, Style, pairs::Format};

pub fn run(args: &args::Pairs) -> Result {
    let args::Pairs { comparison, numbers, .. } = args;
    let (selection, shard, path) = (
        args.selection.resolve(comparison.measure, numbers)?,
        args.sharding.shard,
        args.destination.path.as_deref(),
    );
    let inputs = Inputs::new(&comparison.input, &args.selection.against.files)?;
    let mut outputs = Outputs::new(inputs.paths());
    let mut output = match shard {
        Some(_) => {
            super::open_part(path, numbers, &[("--format", args.format.is_some())], &mut outputs)?
        }
        None => outputs.open(path)?,
    };
    // A part's name says nothing of a format.
    let format = format::choose(shard.map_or(args.format, |_| Some(Format::Jsonl)), &output)?;
    let mut session = Session::new(&comparison.resources)?;
    let dataset = session.load(&inputs, comparison, false)?;

    let (labels, mut listed) = (&dataset.labels, 0);
    let (whole, style) = (selection.slab(labels), Style::new(labels, numbers.request()));
    session.compare(&dataset, comparison, &mut output, |engine, output, share| {
        let Some(shard) = shard else {
            return engine.select(selection, &whole, (share, 1.0), |pairs, _| {
                listed += pairs.len();
                format::pairs::write(format, labels, style, pairs, output)
            });
        };
        let job = Job {
            command: Kind::Pairs,
            min: args.selection.min.clone(),
            top: selection.top,
            include_self: selection.include_self,
        };
        PartWriter::write((job, shard), &dataset, &whole, output, share, |slab, share, part| {
            engine.select(selection, slab, (share, 1.0), |pairs, _| {
                listed += pairs.len();
                part.pairs(pairs)
            })
        })
    })?;
    output.commit()?;
    let part = shard.map_or(String::new(), |shard| format!(" in part {shard}"));
    session.finish(labels, &format!("{} listed{part}", counted(listed, "pair")));
    Ok(())
}
