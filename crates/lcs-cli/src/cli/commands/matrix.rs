//! `lcs matrix`.

use crate::cli::args;
use crate::cli::console::counted;
use crate::cli::input::Inputs;
use crate::cli::output::Outputs;
use crate::cli::session::Session;
use crate::engine::{Slab, Span};
use crate::format::failure::Result;
use crate::format::matrix::Plan;
use crate::format::shard::{Job, Kind, PartWriter, Shard};

pub fn run(args: &args::Matrix) -> Result {
    let inputs = Inputs::new(&args.comparison.input, &args.against.files)?;
    let mut outputs = Outputs::new(inputs.paths());
    if let Some(shard) = args.sharding.shard {
        return run_shard(args, shard, &inputs, &mut outputs);
    }
    let mut output = outputs.open(args.destination.path.as_deref())?;
    let mut plan = Plan::new(
        args.format,
        args.shape.choices(),
        args.against.files.is_empty(),
        &output,
        &mut outputs,
    )?;
    let mut session = Session::new(&args.comparison.resources)?;
    let dataset = session.load(&inputs, &args.comparison, false)?;
    let written =
        session.compare(&dataset, &args.comparison, &mut output, |engine, output, share| {
            plan.write(engine.labels, args.numbers.request(), output, |slab, take| {
                engine.for_each_block(slab, share, take)
            })
        });
    plan.commit(output, written)?;
    session.finish(&dataset.labels, &counted(dataset.labels.pairs(), "pair"));
    Ok(())
}

fn run_shard(args: &args::Matrix, shard: Shard, inputs: &Inputs, outputs: &mut Outputs) -> Result {
    let others = [
        ("--format", args.format.is_some()),
        ("--layout", args.shape.layout.is_some()),
        ("--names", args.shape.names.is_some()),
    ];
    let mut output =
        super::open_part(args.destination.path.as_deref(), &args.numbers, &others, outputs)?;
    let mut session = Session::new(&args.comparison.resources)?;
    let dataset = session.load(inputs, &args.comparison, false)?;
    let (job, mut pairs) =
        (Job { command: Kind::Matrix, min: None, top: None, include_self: false }, 0);
    session.compare(&dataset, &args.comparison, &mut output, |engine, output, share| {
        PartWriter::write(
            (job, shard),
            &dataset,
            &Slab::whole(engine.labels, Span::Upper),
            output,
            share,
            |slab, share, part| {
                pairs += slab.cells();
                engine.for_each_block(slab, share, |block| part.block(block))
            },
        )
    })?;
    output.commit()?;
    session.finish(&dataset.labels, &format!("{} in part {shard}", counted(pairs, "pair")));
    Ok(())
}
