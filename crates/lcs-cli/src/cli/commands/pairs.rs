//! `lcs pairs`.

use crate::Selection;
use crate::cli::args;
use crate::cli::extensions;
use crate::cli::input::{Inputs, Text};
use crate::cli::output::Outputs;
use crate::cli::session::Session;
use crate::cli::unmatched::Unmatched;
use crate::engine::{Listing, Purpose};
use crate::format::failure::{Result, usage};
use crate::format::shard::{Job, Kind, Part, Shard};
use crate::format::{self, Style};
use crate::model::block::Block;
use crate::model::words::counted;

pub fn run(args: &args::Pairs) -> Result {
    let selection = args.selection.resolve(args.comparison.measure, &args.numbers)?;
    let inputs = Inputs::new(&args.comparison, &args.selection.against.files)?;
    if let Some(shard) = args.sharding.shard {
        return run_shard(args, &selection, shard, &inputs);
    }
    let mut outputs = Outputs::new(inputs.paths());
    let mut output = outputs.open(args.destination.path.as_deref())?;
    let mut unmatched = Unmatched::open(&args.selection, &mut outputs)?;
    let format = extensions::choose(args.format, output.path())?;
    let mut session = Session::new(&args.comparison.resources)?;
    let loaded = session.load(&inputs, unmatched.text())?;
    let comparison = session.comparison(&loaded, &args.comparison)?;

    let (labels, mut count) = (&comparison.dataset.labels, 0);
    let (whole, style) =
        (Block::of_selection(&selection, labels), Style::new(labels, args.numbers.request()));
    let listed =
        session.compare(&comparison, &selection, &mut output, |engine, output, progress| {
            let listing =
                Listing { selection: &selection, block: &whole, purpose: Purpose::Scores };
            engine.select(listing, progress, |pairs, _| {
                count += pairs.len();
                unmatched.note(pairs);
                format::pairs::write(format, labels, style, pairs, output)
            })
        });
    let unmatched = unmatched.commit(output, &loaded.rows, listed)?;
    session.finish(labels, &format!("{} listed{unmatched}", counted(count, "pair")));
    Ok(())
}

fn run_shard(args: &args::Pairs, selection: &Selection, shard: Shard, inputs: &Inputs) -> Result {
    if args.selection.unmatched.is_some() {
        return Err(usage!(
            "--unmatched does not go with --shard, as one part cannot tell; give it to \
             `lcs cluster --closed --parts`, or run without shards"
        ));
    }
    let (others, outputs) = ([args.format.map(|_| "--format")], &mut Outputs::new(inputs.paths()));
    let mut output = super::part::open_part(&args.destination, &args.numbers, &others, outputs)?;
    let mut session = Session::new(&args.comparison.resources)?;
    let loaded = session.load(inputs, Text::Dropped)?;
    let comparison = session.comparison(&loaded, &args.comparison)?;

    let (labels, mut count) = (&comparison.dataset.labels, 0);
    let whole = Block::of_selection(selection, labels);
    let part = Part::new(Job::new(Kind::Pairs, selection), shard, &comparison.dataset, &whole);
    session.compare(&comparison, selection, &mut output, |engine, output, progress| {
        part.write(output, progress, |block, progress, writer| {
            engine.select(
                Listing { selection, block, purpose: Purpose::Scores },
                progress,
                |pairs, _| {
                    let pairs = part.own(pairs);
                    count += pairs.len();
                    writer.pairs(pairs)
                },
            )
        })
    })?;
    output.commit()?;
    session.finish(labels, &format!("{} listed in part {shard}", counted(count, "pair")));
    Ok(())
}
