//! Checks that some parts make up one whole run, and reads its results back in order.

use super::cut::Position;
use super::part::{self, Header, Job, Kind, PAIR_BYTES};
use crate::format::VALUES_PER_TASK;
use crate::format::failure::{Failure, Result, failure};
use crate::format::source;
use crate::model::block::{Block, Span};
use crate::model::labels::{Labels, Pair};
use crate::model::scores::{Cells, Scores};
use crate::resources::cells::{self, BlockSize};
use crate::resources::memory::Memory;
use crate::resources::progress::ProgressSpan;
use lcs_seq::Sequence;
use rayon::prelude::*;
use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// A part that has passed its own checks. It is opened only while it is read.
struct Stored {
    name: PathBuf,
    /// A plain copy, if the part is compressed or came through a pipe.
    copy: Option<TempPath>,
    header: Header,
    payload: Range<u64>,
}

impl Stored {
    fn open(name: &Path, max_header: u64) -> io::Result<Self> {
        let mut start = [0; 2];
        let is_plain = name.is_file()
            && (File::open(name)?.read(&mut start)? < 2 || super::part::MAGIC.starts_with(&start));
        let mut copy = None;
        if !is_plain {
            let mut file = tempfile::NamedTempFile::new()?;
            let mut text = source::open_text(name)?;
            // What does not start like a part is not worth unpacking to its end.
            text.read_exact(&mut start).and_then(|()| file.write_all(&start))?;
            if super::part::MAGIC.starts_with(&start) {
                io::copy(&mut text, &mut file)?;
            }
            copy = Some(file.into_temp_path());
        }
        let (header, payload) =
            part::inspect(&mut File::open(copy.as_deref().unwrap_or(name))?, max_header)?;
        Ok(Self { name: name.to_owned(), copy, header, payload })
    }

    fn fail(&self, cause: impl std::fmt::Display) -> Failure {
        failure!("{}: {cause}", self.name.display())
    }
}

/// All the parts of one run. Their payloads, end to end, are the run's results.
pub struct Parts {
    pub kind: Kind,
    pub labels: Labels,
    parts: Vec<Stored>,
    /// Where each part's payload starts among all of them, and where the last ends.
    offsets: Vec<u64>,
}

impl Parts {
    /// Reads every part through once, and takes the labels out of `memory`.
    pub fn open(paths: &[PathBuf], memory: &mut Memory) -> Result<Self> {
        // Parsed, and then copied into the output's header, the ids take some times their size.
        const GROWTH: usize = 8;
        let max_header = (memory.free() / GROWTH) as u64;
        let open = |path: &PathBuf| {
            Stored::open(path, max_header).map_err(|error| format!("{}: {error}", path.display()))
        };
        let (mut parts, problems): (Vec<Stored>, Vec<String>) =
            paths.par_iter().map(open).partition_map(|result| match result {
                Ok(part) => rayon::iter::Either::Left(part),
                Err(problem) => rayon::iter::Either::Right(problem),
            });
        parts.sort_by_key(|part| part.header.shard.index);
        let problems = if problems.is_empty() { mismatches(&parts) } else { problems };
        if !problems.is_empty() {
            return Err(Failure::Run(abridged(problems, "; also ")));
        }

        let Some(labels) = parts[0].header.labels.take().filter(is_sensible) else {
            return Err(
                parts[0].fail("damaged: it lacks a valid list of ids; compute this shard again")
            );
        };
        *memory = memory.reserve(parts[0].payload.start as usize * GROWTH, "the list of ids")?;
        let (kind, mut offsets, mut position) =
            (parts[0].header.job.command, vec![0], Position::default());
        for part in &parts {
            let (bytes, [start, end]) = (part.payload.end - part.payload.start, part.header.bounds);
            if std::mem::replace(&mut position, end) != start
                || (kind == Kind::Pairs && bytes % PAIR_BYTES as u64 != 0)
            {
                return Err(part.fail("does not start where the part before it ends; compute all shards with one version of lcs"));
            }
            offsets.push(offsets[offsets.len() - 1] + bytes);
        }
        let is_whole = kind == Kind::Pairs
            || offsets[parts.len()] == labels.pairs() * Cells::size(&labels) as u64;
        if position != Position::start_of(labels.rows.len()) || !is_whole {
            return Err(failure!(
                "the parts do not add up to the whole run; compute all shards with one version of lcs"
            ));
        }
        Ok(Self { kind, labels, parts, offsets })
    }

    /// The name of the first part, which can stand for all in a message.
    pub fn name(&self) -> &Path {
        &self.parts[0].name
    }

    pub fn job(&self) -> &Job {
        &self.parts[0].header.job
    }

    /// Whether these are the `sequences` that were compared: the rows, and then any other columns.
    pub fn are_of<'a>(&self, sequences: impl Iterator<Item = &'a Sequence>) -> bool {
        part::fingerprint(self.job(), &self.labels, sequences) == self.parts[0].header.fingerprint
    }

    /// Calls `take` with the pairs, some at a time.
    pub fn for_each_pairs(
        &self,
        progress: ProgressSpan,
        mut take: impl FnMut(&[Pair]) -> Result,
    ) -> Result {
        let (total, step) = (
            self.offsets[self.parts.len()],
            (2 * VALUES_PER_TASK * PAIR_BYTES * rayon::current_num_threads()) as u64,
        );
        let (mut cursor, labels) = (Cursor::new(self), &self.labels);
        let is_possible =
            |pair: &Pair| match (labels.rows.get(pair.a()), labels.columns().get(pair.b())) {
                (Some(a), Some(b)) => pair.score <= a.length.min(b.length),
                _ => false,
            };
        for start in (0..total).step_by(step as usize) {
            let bytes = cursor.read(start..total.min(start + step))?;
            let pairs: Vec<Pair> = bytes.as_chunks().0.iter().map(part::decode_pair).collect();
            if !pairs.iter().all(is_possible) {
                return Err(failure!(
                    "a part is damaged: it lists a pair that cannot exist; compute the shards again"
                ));
            }
            take(&pairs)?;
            progress.advance(step as f64 / total as f64);
        }
        Ok(())
    }

    /// Calls `take` with blocks that cover `whole`, in order of their rows.
    pub fn for_each_block(
        &self,
        whole: &Block,
        memory: Memory,
        progress: ProgressSpan,
        mut take: impl FnMut(&Scores) -> Result,
    ) -> Result {
        let labels = &self.labels;
        let stored = Block::whole(labels, Span::Upper);
        let (blocks, cells) = cells::allocate(labels, whole, memory, BlockSize::Enough)?;
        // Where cell (row, column) is in the payloads.
        let (size, width) = (Cells::size(labels), stored.columns.end as u64);
        let offset = |row: usize, column: usize| {
            let (row, column) = (row as u64, column as u64);
            let skipped = if labels.is_symmetric() { (row + 1) * (row + 2) / 2 } else { 0 };
            (row * width + column - skipped) * size as u64
        };
        let decode =
            |bytes: &[u8]| bytes.iter().rev().fold(0, |score, &byte| score << 8 | u32::from(byte));
        for block in &blocks {
            let (Block { rows, columns, .. }, stride) = (block, block.columns.len());
            let cell =
                |row: usize, column: usize| (row - rows.start) * stride + column - columns.start;
            // Each stored row gives the block part of a row, part of a column, or both.
            let mirrored = labels.is_symmetric() && whole.span != Span::Upper;
            (if mirrored { 0 } else { rows.start }..rows.end).into_par_iter().try_for_each_init(
                || Cursor::new(self),
                |cursor, row| -> Result {
                    let later = stored.columns_of(row);
                    if rows.contains(&row) && whole.span != Span::Lower && !later.is_empty() {
                        let bytes =
                            cursor.read(offset(row, later.start)..offset(row, later.end))?;
                        cells.store(cell(row, later.start), bytes.chunks_exact(size).map(decode));
                    }
                    let crossing = later.start.max(rows.start)..rows.end;
                    if mirrored && !crossing.is_empty() {
                        let bytes =
                            cursor.read(offset(row, crossing.start)..offset(row, crossing.end))?;
                        for (other, bytes) in crossing.zip(bytes.chunks_exact(size)) {
                            cells.store(cell(other, row), [decode(bytes)].into_iter());
                        }
                    }
                    Ok(())
                },
            )?;
            let (row_starts, column_slots) =
                ((0..rows.len()).map(|row| row * stride).collect(), (0..stride as u32).collect());
            take(&Scores { labels, block, cells: &cells, stride, row_starts, column_slots })?;
            progress.advance(1.0 / blocks.len() as f64);
        }
        Ok(())
    }
}

fn is_sensible(labels: &Labels) -> bool {
    let (m, n) = labels.longest();
    !labels.rows.is_empty()
        && !labels.columns().is_empty()
        && m.max(n) as usize <= lcs_core::MAX_LENGTH
}

/// What keeps some sound parts, in order of index, from being one of each of a single run.
fn mismatches(parts: &[Stored]) -> Vec<String> {
    let run = |part: &Stored| (part.header.fingerprint.clone(), part.header.shard.count);
    let mut votes = HashMap::new();
    parts.iter().for_each(|part| *votes.entry(run(part)).or_insert(0) += 1);
    let Some(model) = parts.iter().rev().max_by_key(|part| votes[&run(part)]) else {
        return vec!["no parts were given".into()];
    };
    let (own, strangers): (Vec<&Stored>, Vec<&Stored>) =
        parts.iter().partition(|part| run(part) == run(model));

    let (count, index) = (model.header.shard.count, |part: &Stored| part.header.shard.index);
    let stranger = |part: &&Stored| {
        let (own, other) = (&part.header, &model.header);
        let what = match own.job.differing_flag(&other.job) {
            _ if own.fingerprint == other.fingerprint => "number of shards differs".into(),
            Some(flag) => format!("{flag} differs"),
            None => "input or options differ".into(),
        };
        format!(
            "{} is from another run than {}: its {what}; give all shards the same",
            part.name.display(),
            model.name.display()
        )
    };
    let mut problems: Vec<String> = strangers.iter().map(stranger).collect();
    for twins in own.windows(2).filter(|twins| index(twins[0]) == index(twins[1])) {
        let [first, second] = [twins[0], twins[1]].map(|part| part.name.display());
        problems.push(format!(
            "part {}/{count} is repeated, as {first} and {second}: give it once",
            index(twins[0])
        ));
    }
    let missing =
        (1..=count).filter(|wanted| own.binary_search_by_key(wanted, |part| index(part)).is_err());
    let missing: Vec<String> = missing.map(|index| format!("{index}/{count}")).collect();
    match missing.len() {
        0 => {}
        1 => problems.push(format!("part {0} is missing: compute it with --shard {0}", missing[0])),
        _ => problems.push(format!(
            "parts {} are missing: compute them with --shard",
            abridged(missing, ", ")
        )),
    }
    problems
}

fn abridged(mut list: Vec<String>, separator: &str) -> String {
    const SHOWN: usize = 20;
    let more = list.split_off(list.len().min(SHOWN)).len();
    list.extend((more > 0).then(|| format!("{more} more")));
    list.join(separator)
}

/// Reads ranges of the joined payloads, with one part open at a time.
struct Cursor<'a> {
    parts: &'a Parts,
    open: Option<(usize, File)>,
    bytes: Vec<u8>,
}

impl<'a> Cursor<'a> {
    fn new(parts: &'a Parts) -> Self {
        Self { parts, open: None, bytes: Vec::new() }
    }

    fn read(&mut self, range: Range<u64>) -> Result<&[u8]> {
        let Parts { parts, offsets, .. } = self.parts;
        self.bytes.resize((range.end - range.start) as usize, 0);
        let mut at = range.start;
        while at < range.end {
            let index = offsets.partition_point(|&offset| offset <= at) - 1;
            let (part, end) = (&parts[index], range.end.min(offsets[index + 1]));
            let mut file = match self.open.take() {
                Some((open, file)) if open == index => file,
                _ => File::open(part.copy.as_deref().unwrap_or(&part.name))
                    .map_err(|error| part.fail(error))?,
            };
            let room = &mut self.bytes[(at - range.start) as usize..(end - range.start) as usize];
            let sought = file.seek(SeekFrom::Start(part.payload.start + at - offsets[index]));
            sought.and_then(|_| file.read_exact(room)).map_err(|error| part.fail(error))?;
            (self.open, at) = (Some((index, file)), end);
        }
        Ok(&self.bytes)
    }
}
