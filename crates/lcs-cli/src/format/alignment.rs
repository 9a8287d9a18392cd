//! The subsequences of pairs, and where they lie.

use super::text::put;
use super::{Style, pairs};
use crate::engine::Aligned;
use crate::model::labels::Labels;
use clap::ValueEnum;

/// The columns in a line of text or FASTA.
const WIDTH: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// One JSON object a line, with the subsequence and a CIGAR
    Jsonl,
    /// The alignment drawn in wrapped, numbered lines
    Text,
    /// The subsequences
    Fasta,
    /// PAF, with the CIGAR in a cg:Z: tag
    Paf,
}

pub fn write(format: Format, labels: &Labels, style: Style, aligned: &Aligned, text: &mut Vec<u8>) {
    let (pair, (a, b)) = (aligned.pair, labels.items(aligned.pair));
    let describe = |text: &mut Vec<u8>| {
        put!(
            text,
            "lcs={} {}{}=",
            pair.score,
            style.measure.name(),
            if style.distance { "_distance" } else { "" }
        );
        style.write_pair(labels, pair, text);
        if labels.has_strands() {
            put!(text, " strand={}", pairs::strand(pair));
        }
        text.push(b'\n');
    };
    match format {
        Format::Jsonl => {
            pairs::open_json(labels, style, pair, text);
            text.extend_from_slice(br#","subsequence":""#);
            text.extend(aligned.subsequence());
            put!(text, "\",\"cigar\":\"{}\"}}\n", aligned.alignment.cigar());
        }
        Format::Text => {
            put!(text, "# a: {} ({})\n# b: {} ({})\n# ", a.id, a.length, b.id, b.length);
            describe(text);
            draw(aligned, text);
        }
        Format::Fasta => {
            put!(text, ">{}|{} ", a.id.replace(' ', "_"), b.id.replace(' ', "_"));
            describe(text);
            for line in aligned.subsequence().chunks(WIDTH) {
                text.extend_from_slice(line);
                text.push(b'\n');
            }
        }
        Format::Paf => {
            let (m, n, lcs) = (a.length as usize, b.length as usize, pair.score as usize);
            let (columns, strand) = (m + n - lcs, pairs::strand(pair));
            put!(
                text,
                "{}\t{m}\t0\t{m}\t{strand}\t{}\t{n}\t0\t{n}\t{lcs}\t{columns}\t255",
                a.id,
                b.id
            );
            put!(text, "\tNM:i:{}\tcg:Z:", columns - lcs);
            aligned
                .steps_along_b()
                .into_iter()
                .for_each(|(count, step)| put!(text, "{count}{step}"));
            text.push(b'\n');
        }
    }
}

/// Blocks of three lines. Positions count from 1 on the forward strand, so on the other they fall.
fn draw(aligned: &Aligned, text: &mut Vec<u8>) {
    let Aligned { a, b, pair, .. } = aligned;
    let digits = a.len().max(b.len()).to_string().len();
    let mut columns = aligned
        .alignment
        .steps()
        .flat_map(|(count, step)| std::iter::repeat_n(step, count))
        .peekable();
    let (mut a_done, mut b_done) = (0, 0);
    while columns.peek().is_some() {
        let block: Vec<char> = columns.by_ref().take(WIDTH).collect();
        let line = |name: char, letters: &[u8], done: &mut usize, gap: char, reverse: bool| {
            let before = *done;
            let mut letter = || {
                *done += 1;
                char::from(letters[*done - 1])
            };
            let row: String =
                block.iter().map(|&step| if step == gap { '-' } else { letter() }).collect();
            // A line of gaps alone repeats the last position at both ends.
            let ends = [(before + 1).min(*done), *done];
            let [first, last] =
                ends.map(|end| if reverse && end > 0 { letters.len() + 1 - end } else { end });
            format!("{name} {first:digits$} {row} {last}")
        };
        let (top, bottom) =
            (line('a', a, &mut a_done, 'D', false), line('b', b, &mut b_done, 'I', pair.reverse));
        let bars: String = block.iter().map(|&step| if step == '=' { '|' } else { ' ' }).collect();
        put!(text, "\n{top}\n{}\n{bottom}\n", format!("  {:digits$} {bars}", "").trim_end());
    }
    text.push(b'\n');
}
