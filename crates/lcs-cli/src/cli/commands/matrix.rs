//! `lcs matrix`.

use crate::Selection;
use crate::cli::args;
use crate::cli::input::{Inputs, Text};
use crate::cli::matrix_files::MatrixFiles;
use crate::cli::output::Outputs;
use crate::cli::session::Session;
use crate::format::failure::Result;
use crate::format::shard::{Job, Kind, Part, Shard};
use crate::model::block::{Block, Span};
use crate::model::words::counted;

pub fn run(args: &args::Matrix) -> Result {
    let inputs = Inputs::new(&args.comparison, &args.against.files)?;
    let mut outputs = Outputs::new(inputs.paths());
    if let Some(shard) = args.sharding.shard {
        return run_shard(args, shard, &inputs, &mut outputs);
    }
    let mut output = outputs.open(args.destination.path.as_deref())?;
    let is_symmetric = args.against.files.is_empty();
    let mut files =
        MatrixFiles::open(args.format, &args.shape, is_symmetric, &output, &mut outputs)?;
    let mut session = Session::new(&args.comparison.resources)?;
    let loaded = session.load(&inputs, Text::Dropped)?;
    let comparison = session.comparison(&loaded, &args.comparison)?;

    let labels = &comparison.dataset.labels;
    let written =
        session.compare(&comparison, &Selection::new(), &mut output, |engine, output, progress| {
            let mut writer = files.writer(labels, args.numbers.request())?;
            engine
                .for_each_block(&writer.block(), progress, |scores| writer.write(scores, output))?;
            writer.finish(output)
        });
    files.commit(output, written)?;
    session.finish(labels, &counted(labels.pairs(), "pair"));
    Ok(())
}

fn run_shard(args: &args::Matrix, shard: Shard, inputs: &Inputs, outputs: &mut Outputs) -> Result {
    let others = [
        args.format.map(|_| "--format"),
        args.shape.layout.map(|_| "--layout"),
        args.shape.names.as_ref().map(|_| "--names"),
    ];
    let mut output = super::part::open_part(&args.destination, &args.numbers, &others, outputs)?;
    let mut session = Session::new(&args.comparison.resources)?;
    let loaded = session.load(inputs, Text::Dropped)?;
    let comparison = session.comparison(&loaded, &args.comparison)?;

    let (labels, mut count) = (&comparison.dataset.labels, 0);
    let part = Part::new(
        Job::new(Kind::Matrix, &Selection::new()),
        shard,
        &comparison.dataset,
        &Block::whole(labels, Span::Upper),
    );
    session.compare(&comparison, &Selection::new(), &mut output, |engine, output, progress| {
        part.write(output, progress, |block, progress, writer| {
            count += block.cells();
            engine.for_each_block(block, progress, |scores| writer.scores(scores))
        })
    })?;
    output.commit()?;
    session.finish(labels, &format!("{} in part {shard}", counted(count, "pair")));
    Ok(())
}
