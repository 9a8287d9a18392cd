//! `lcs align`.

use crate::cli::extensions;
use crate::cli::input::Inputs;
use crate::cli::output::Outputs;
use crate::cli::session::Session;
use crate::cli::unmatched::Unmatched;
use crate::cli::{args, console};
use crate::engine::{Listing, Purpose};
use crate::format::alignment::{Cigar, Format, Writer};
use crate::format::failure::{Result, usage};
use crate::format::{Sink, Style};
use crate::model::block::Block;
use crate::model::words::counted;

pub fn run(args: &args::Align) -> Result {
    let selection = args.selection.resolve(args.comparison.measure, &args.numbers)?;
    let inputs = Inputs::new(&args.comparison, &args.selection.against.files)?;
    let mut outputs = Outputs::new(inputs.paths());
    let mut output = outputs.open(args.destination.path.as_deref())?;
    let mut unmatched = Unmatched::open(&args.selection, &mut outputs)?;
    let format = extensions::choose(args.format, output.path())?;
    if args.cigar.is_some() && format != Format::Paf {
        return Err(usage!("--cigar is for PAF; add --format paf, or leave it out"));
    }
    let mut session = Session::new(&args.comparison.resources)?;
    let loaded = session.load(&inputs, unmatched.text())?;
    let comparison = session.comparison(&loaded, &args.comparison)?;

    let (labels, mut count) = (&comparison.dataset.labels, 0);
    let (whole, style) =
        (Block::of_selection(&selection, labels), Style::new(labels, args.numbers.request()));
    let listed =
        session.compare(&comparison, &selection, &mut output, |engine, output, progress| {
            let writer = Writer::new(format, args.cigar.unwrap_or(Cigar::Eqx), style, labels);
            let listing =
                Listing { selection: &selection, block: &whole, purpose: Purpose::Alignments };
            engine.select(listing, progress, |pairs, progress| {
                count += pairs.len();
                unmatched.note(pairs);
                let aligner = engine.aligner(pairs, progress);
                output.write_tasks(&aligner.tasks(), |task, text| {
                    Ok(aligner.align(task, |aligned| writer.write(&aligned, text))?)
                })
            })
        });
    let unmatched = unmatched.commit(output, &loaded.rows, listed)?;
    if labels.pairs() == 0 && count == 0 {
        console::warning("one sequence makes no pair; give a second, or use --against");
    }
    session.finish(labels, &format!("{} aligned{unmatched}", counted(count, "pair")));
    Ok(())
}
