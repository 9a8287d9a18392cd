//! The subsequences of pairs, and where they lie.

use super::text::put;
use super::{Style, pairs};
use crate::engine::Aligned;
use crate::model::labels::Labels;
use crate::model::measure::Measure;
use clap::ValueEnum;
use std::ops::Range;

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
    let Aligned { a_range, b_range, alignment, .. } = aligned;
    let (lcs, is_fit) = (alignment.len(), labels.measure == Measure::Fit);
    let describe = |text: &mut Vec<u8>| {
        if is_fit {
            put!(text, "indels={} ", labels.indels(pair));
        }
        put!(
            text,
            "lcs={lcs} {}{}=",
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
            if is_fit {
                put!(text, r#","lcs":{lcs},"a_start":{},"a_end":{}"#, a_range.start, a_range.end);
                put!(text, r#","b_start":{},"b_end":{}"#, b_range.start, b_range.end);
            }
            text.extend_from_slice(br#","subsequence":""#);
            text.extend(aligned.subsequence());
            put!(text, "\",\"cigar\":\"{}\"}}\n", alignment.cigar());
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
            let (columns, strand) = (a_range.len() + b_range.len() - lcs, pairs::strand(pair));
            put!(text, "{}\t{}\t{}\t{}\t{strand}", a.id, a.length, a_range.start, a_range.end);
            put!(text, "\t{}\t{}\t{}\t{}", b.id, b.length, b_range.start, b_range.end);
            put!(text, "\t{lcs}\t{columns}\t255");
            put!(text, "\tNM:i:{}\tcg:Z:", columns - lcs);
            aligned
                .steps_along_b()
                .into_iter()
                .for_each(|(count, step)| put!(text, "{count}{step}"));
            text.push(b'\n');
        }
    }
}

/// One sequence's lines in a drawn alignment.
struct Track<'a> {
    name: char,
    letters: &'a [u8],
    /// Where they lie on the forward strand.
    range: &'a Range<usize>,
    is_reverse: bool,
    /// The step that is a gap in this sequence.
    gap: char,
    drawn: usize,
}

impl Track<'_> {
    /// The position, from 1 on the forward strand, of the last of the first `count` letters.
    fn position(&self, count: usize) -> usize {
        if self.is_reverse && count > 0 {
            self.range.end + 1 - count
        } else {
            self.range.start + count
        }
    }

    fn line(&mut self, steps: &[char], digits: usize) -> String {
        let (before, mut letters) = (self.drawn, self.letters[self.drawn..].iter());
        let mut letter = || char::from(*letters.next().expect("the steps spell the letters"));
        let row: String =
            steps.iter().map(|&step| if step == self.gap { '-' } else { letter() }).collect();
        self.drawn = self.letters.len() - letters.len();
        // A line of gaps alone repeats the last position at both ends.
        let (first, last) =
            (self.position((before + 1).min(self.drawn)), self.position(self.drawn));
        format!("{} {first:digits$} {row} {last}", self.name)
    }
}

/// Three lines at a time. Positions count on the forward strand, so on the other they fall.
fn draw(aligned: &Aligned, text: &mut Vec<u8>) {
    let Aligned { a, b, a_range, b_range, pair, alignment } = aligned;
    let digits = a_range.end.max(b_range.end).to_string().len();
    let mut top =
        Track { name: 'a', letters: a, range: a_range, is_reverse: false, gap: 'D', drawn: 0 };
    let mut bottom = Track {
        name: 'b',
        letters: b,
        range: b_range,
        is_reverse: pair.reverse,
        gap: 'I',
        drawn: 0,
    };
    let mut columns =
        alignment.steps().flat_map(|(count, step)| std::iter::repeat_n(step, count)).peekable();
    while columns.peek().is_some() {
        let steps: Vec<char> = columns.by_ref().take(WIDTH).collect();
        let bars: String = steps.iter().map(|&step| if step == '=' { '|' } else { ' ' }).collect();
        let bars = format!("  {:digits$} {bars}", "");
        let (top, bottom) = (top.line(&steps, digits), bottom.line(&steps, digits));
        put!(text, "\n{top}\n{}\n{bottom}\n", bars.trim_end());
    }
    text.push(b'\n');
}
