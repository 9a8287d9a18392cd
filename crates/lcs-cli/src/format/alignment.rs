//! The alignments of pairs, in every format.

use super::names::Naming;
use super::text::put;
use super::{Style, pairs};
use crate::metric::{Difference, Extent, Quantity, Traits};
use crate::model::aligned::Aligned;
use crate::model::labels::{Labels, ids};
use crate::model::placement::{Placement, cigar_text};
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

/// How PAF writes matches and mismatches.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Cigar {
    /// As = and X
    Eqx,
    /// Both as M, which paftools.js needs
    M,
}

pub struct Writer<'a> {
    format: Format,
    cigar: Cigar,
    style: Style,
    labels: &'a Labels,
    /// For FASTA, those of the rows and of the columns.
    names: [Vec<String>; 2],
}

impl<'a> Writer<'a> {
    pub fn new(format: Format, cigar: Cigar, style: Style, labels: &'a Labels) -> Self {
        let names = [&labels.rows[..], labels.columns()].map(|items| match format {
            Format::Fasta => Naming::OneWord.names(ids(items)),
            _ => Vec::new(),
        });
        Self { format, cigar, style, labels, names }
    }

    pub fn write(&self, aligned: &Aligned, text: &mut Vec<u8>) {
        let (format, style, labels) = (self.format, self.style, self.labels);
        let (pair, (a, b)) = (aligned.pair, labels.items(aligned.pair));
        let Aligned { a_range, b_range, alignment, .. } = aligned;
        let Traits { is_lcs, extent, difference, .. } = labels.measure.traits();
        // An alignment with the fewest edits need not have the most matches.
        let matches_key = match difference {
            Difference::Indel => "lcs",
            Difference::Edit => "matches",
        };
        let matches = alignment.len();
        let describe = |text: &mut Vec<u8>| {
            if !is_lcs {
                put!(text, "{}={} ", difference.plural(), labels.differences(pair));
            }
            put!(
                text,
                "{matches_key}={matches} {}{}=",
                style.measure.name(),
                match style.quantity {
                    Quantity::Similarity => "",
                    Quantity::Distance => "_distance",
                    Quantity::Count => "_count",
                }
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
                if !is_lcs {
                    put!(text, r#","{matches_key}":{matches}"#);
                }
                if extent == Extent::SemiGlobal {
                    put!(text, r#","a_start":{},"a_end":{}"#, a_range.start, a_range.end);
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
                put!(text, ">{}|{} ", self.names[0][pair.a()], self.names[1][pair.b()]);
                describe(text);
                for line in aligned.subsequence().chunks(WIDTH) {
                    text.extend_from_slice(line);
                    text.push(b'\n');
                }
            }
            Format::Paf => self.paf(aligned, text),
        }
    }

    fn paf(&self, aligned: &Aligned, text: &mut Vec<u8>) {
        let Placement { lengths: [m, n], ranges: [in_a, in_b], matches, steps } =
            Placement::new(aligned, self.labels.options.kmer);
        let ((a, b), strand) = (self.labels.items(aligned.pair), pairs::strand(aligned.pair));
        let columns: usize = steps.iter().map(|(count, _)| count).sum();
        put!(text, "{}\t{m}\t{}\t{}\t{strand}", a.id, in_a.start, in_a.end);
        put!(text, "\t{}\t{n}\t{}\t{}", b.id, in_b.start, in_b.end);
        put!(text, "\t{matches}\t{columns}\t255\tNM:i:{}\tcg:Z:", columns - matches);
        let letter = |step| match (self.cigar, step) {
            (Cigar::M, '=' | 'X') => 'M',
            _ => step,
        };
        text.extend_from_slice(cigar_text(steps, letter).as_bytes());
        put!(text, "\ttp:A:P\n");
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

/// What stands between the two letters of a column.
fn bar(step: char) -> char {
    match step {
        '=' => '|',
        'X' => '.',
        _ => ' ',
    }
}

/// Three lines at a time. Positions count on the forward strand, so on the other they fall.
fn draw(aligned: &Aligned, text: &mut Vec<u8>) {
    let Aligned { a, b, a_range, b_range, pair, alignment, .. } = aligned;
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
        let bars: String = steps.iter().map(|&step| bar(step)).collect();
        let bars = format!("  {:digits$} {bars}", "");
        let (top, bottom) = (top.line(&steps, digits), bottom.line(&steps, digits));
        put!(text, "\n{top}\n{}\n{bottom}\n", bars.trim_end());
    }
    text.push(b'\n');
}
