//! `lcs merge`.

use crate::cli::args;
use crate::cli::extensions;
use crate::cli::files;
use crate::cli::matrix_files::MatrixFiles;
use crate::cli::output::Outputs;
use crate::cli::session::Session;
use crate::format::failure::{Result, usage};
use crate::format::shard::{Kind, Parts};
use crate::format::{self, Style};
use crate::model::words::counted;
use clap::ValueEnum;
use std::path::PathBuf;

pub fn run(args: &args::Merge) -> Result {
    let paths = files::with_listed(&args.parts, args.file_list.as_deref())?;
    let mut outputs = Outputs::new(paths.iter().chain(&args.file_list).map(PathBuf::as_path));
    let mut output = outputs.open(args.destination.path.as_deref())?;
    let mut session = Session::new(&args.resources)?;
    let parts = session.read_files(paths.len(), |memory| Parts::open(&paths, memory))?;

    let labels = &parts.labels;
    let mut pairs = labels.pairs();
    match parts.kind {
        Kind::Matrix => {
            let format = given_format(args, "matrix")?;
            let mut files = MatrixFiles::open(
                format,
                &args.shape,
                labels.is_symmetric(),
                &output,
                &mut outputs,
            )?;
            let written = session.rewrite(labels, &mut output, |output, memory, progress| {
                let mut writer = files.writer(labels, args.numbers.request())?;
                parts.for_each_block(&writer.block(), memory, progress, |scores| {
                    writer.write(scores, output)
                })?;
                writer.finish(output)
            });
            files.commit(output, written)?;
        }
        Kind::Pairs => {
            if args.shape.layout.is_some() || args.shape.names.is_some() {
                return Err(usage!(
                    "these parts are from `lcs pairs`, which has no --layout and no --names; leave them out"
                ));
            }
            let (format, style) = (
                extensions::choose(given_format(args, "pairs")?, output.path())?,
                Style::new(labels, args.numbers.request()),
            );
            pairs = 0;
            session.rewrite(labels, &mut output, |output, _, progress| {
                parts.for_each_pairs(progress, |some| {
                    pairs += some.len() as u64;
                    format::pairs::write(format, labels, style, some, output)
                })
            })?;
            output.commit()?;
        }
    }
    session.finish(
        labels,
        &format!("{} from {}", counted(pairs, "pair"), counted(paths.len(), "part")),
    );
    Ok(())
}

/// `--format`, which must be one of those of the `command` that wrote the parts.
fn given_format<F: ValueEnum>(args: &args::Merge, command: &str) -> Result<Option<F>> {
    let unknown = |_| {
        usage!(
            "these parts are from `lcs {command}`; choose one of its formats: {}",
            format::names::<F>().join(", ")
        )
    };
    args.format.as_deref().map(|name| F::from_str(name, false).map_err(unknown)).transpose()
}
