//! The file that one shard writes. `docs/scaling.md` specifies it.

use super::cut::{self, Position, Shard};
use crate::format::Sink;
use crate::format::VALUES_PER_TASK;
use crate::format::failure::Result;
use crate::model::block::{Block, Work};
use crate::model::dataset::Dataset;
use crate::model::labels::{Labels, Pair};
use crate::model::scores::{Cells, Scores};
use crate::model::selection::Selection;
use crate::resources::progress::ProgressSpan;
use lcs_seq::Sequence;
use serde::{Deserialize, Serialize};
use std::io::{self, Read, Seek, SeekFrom};
use xxhash_rust::xxh3::Xxh3;

pub const MAGIC: &[u8; 8] = b"LCSPART\n";
const END_MAGIC: &[u8; 8] = b"LCS END\n";
const VERSION: u64 = 1;

/// The magic, the version and the header's length.
const LEAD: u64 = 24;
/// The checksum and the end magic.
const TAIL: u64 = 16;

/// An index goes through every column for each block, however few rows that has. So a part of this
/// many rows is searched as one block, with the whole of its first and its last row.
const ROWS_SEARCHED_WHOLE: usize = 64;

pub const PAIR_BYTES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Matrix,
    Pairs,
}

/// The command that was sharded, with the options that choose its pairs.
#[derive(Debug, Serialize, Deserialize)]
pub struct Job {
    pub command: Kind,
    pub min: Option<String>,
    pub top: Option<usize>,
    pub include_self: bool,
    // These are left out unless given, so that a job without them keeps its fingerprint.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_indels: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_edits: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_ratio: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_cover: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub with_ties: bool,
}

impl Job {
    pub fn new(command: Kind, selection: &Selection) -> Self {
        let Selection {
            min,
            max_indels,
            max_edits,
            min_ratio,
            min_cover,
            top,
            with_ties,
            include_self,
            among: _,
        } = selection.clone();
        Self {
            command,
            min,
            top,
            include_self,
            max_indels,
            max_edits,
            min_ratio,
            min_cover,
            with_ties,
        }
    }

    /// The first option that two jobs of one command do not share.
    pub fn differing_flag(&self, other: &Self) -> Option<String> {
        let [own, other] = [self, other].map(|job| serde_json::json!(job));
        let mut names = [&own, &other].into_iter().filter_map(|job| job.as_object()).flatten();
        let (name, _) = names.find(|(name, _)| own[name] != other[name])?;
        (own["command"] == other["command"]).then(|| crate::format::failure::as_flag(name, ""))
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Header {
    pub job: Job,
    pub fingerprint: String,
    pub shard: Shard,
    pub bounds: [Position; 2],
    /// Only in the first part.
    pub labels: Option<Labels>,
}

/// A hash of everything that the results depend on. The `sequences` are the rows, and then any
/// other columns.
pub fn fingerprint<'a>(
    job: &Job,
    labels: &Labels,
    sequences: impl Iterator<Item = &'a Sequence>,
) -> String {
    let mut hasher = Xxh3::new();
    hasher.update(&serde_json::to_vec(&(job, labels)).expect("these are plain data"));
    for codes in sequences.map(Sequence::coded) {
        hasher.update(&(codes.len() as u64).to_le_bytes());
        hasher.update(codes.as_bytes());
    }
    format!("{:032x}", hasher.digest128())
}

/// One shard's part, before it is computed.
pub struct Part<'a> {
    header: Header,
    labels: &'a Labels,
    blocks: Vec<Block>,
}

impl<'a> Part<'a> {
    /// The part of `whole` that falls to `shard`.
    pub fn new(job: Job, shard: Shard, dataset: &'a Dataset, whole: &Block) -> Self {
        let labels = &dataset.labels;
        // A row's best partners are known only to whoever has the whole row.
        let within_rows = job.top.is_none();
        let bounds = shard.bounds(labels, whole, within_rows);
        let rows = bounds[0].row..bounds[1].row + usize::from(bounds[1].column > 0);
        let blocks = match job.command {
            Kind::Pairs if rows.len() >= ROWS_SEARCHED_WHOLE => vec![whole.with_rows(rows)],
            Kind::Pairs | Kind::Matrix => cut::blocks(whole, bounds),
        };
        let header = Header {
            fingerprint: fingerprint(&job, labels, dataset.sequences.iter().copied()),
            job,
            shard,
            bounds,
            labels: (shard.index == 1).then(|| labels.clone()),
        };
        Self { header, labels, blocks }
    }

    /// Those of a block's `pairs` that belong to this part.
    pub fn own<'p>(&self, pairs: &'p [Pair]) -> &'p [Pair] {
        let [start, end] = self.header.bounds.map(|Position { row, column }| {
            pairs.partition_point(|pair| (pair.a(), pair.b()) < (row, column))
        });
        &pairs[start..end]
    }

    /// Writes the part. `compute` is called for each of its blocks, in order. Of their pairs, it
    /// must write only the part's [own](Self::own).
    pub fn write<S: Sink>(
        &self,
        output: &mut S,
        progress: ProgressSpan,
        mut compute: impl FnMut(&Block, ProgressSpan, &mut Writer<S>) -> Result,
    ) -> Result {
        let header = serde_json::to_vec(&self.header).expect("these are plain data");
        let lead = [*MAGIC, VERSION.to_le_bytes(), (header.len() as u64).to_le_bytes()];
        let mut writer = Writer { output, hasher: Xxh3::new() };
        writer.write(&[lead.as_flattened(), &header].concat())?;
        for (block, fractions) in
            self.blocks.iter().zip(Work::new(self.labels).fractions(&self.blocks))
        {
            compute(block, progress.between(fractions.start, fractions.end), &mut writer)?;
        }
        writer.output.write(&[writer.hasher.digest().to_le_bytes(), *END_MAGIC].concat())
    }
}

/// Writes a part's payload, and keeps its checksum.
pub struct Writer<'a, S> {
    output: &'a mut S,
    hasher: Xxh3,
}

impl<S: Sink> Sink for Writer<'_, S> {
    fn write(&mut self, bytes: &[u8]) -> Result {
        self.hasher.update(bytes);
        self.output.write(bytes)
    }
}

impl<S: Sink> Writer<'_, S> {
    pub fn scores(&mut self, scores: &Scores) -> Result {
        let is_narrow = Cells::size(scores.labels) == size_of::<u16>();
        self.write_tasks(&scores.block.split(VALUES_PER_TASK), |task, bytes| {
            let mut line = Vec::new();
            for row in task.rows.clone() {
                scores.read(row, &mut line);
                match is_narrow {
                    true => {
                        bytes.extend(line.iter().flat_map(|&score| (score as u16).to_le_bytes()))
                    }
                    false => bytes.extend(line.iter().flat_map(|score| score.to_le_bytes())),
                }
            }
            Ok(())
        })
    }

    pub fn pairs(&mut self, pairs: &[Pair]) -> Result {
        let words = |pair: &Pair| {
            [pair.a() as u32, pair.b() as u32, pair.score | u32::from(pair.reverse) << 31]
        };
        let bytes = |pairs: &[Pair]| {
            pairs.iter().flat_map(words).flat_map(u32::to_le_bytes).collect::<Vec<u8>>()
        };
        pairs.chunks(VALUES_PER_TASK).try_for_each(|pairs| self.write(&bytes(pairs)))
    }
}

pub fn decode_pair(bytes: &[u8; PAIR_BYTES]) -> Pair {
    let [a, b, last] = std::array::from_fn(|word| u32::from_le_bytes(bytes.as_chunks().0[word]));
    Pair {
        score: last & u32::MAX >> 1,
        reverse: last >> 31 == 1,
        ..Pair::unscored(a as usize, b as usize)
    }
}

fn checksum(mut bytes: impl Read) -> io::Result<u64> {
    let (mut hasher, mut buffer) = (Xxh3::new(), vec![0; 1 << 16]);
    loop {
        match bytes.read(&mut buffer)? {
            0 => return Ok(hasher.digest()),
            count => hasher.update(&buffer[..count]),
        }
    }
}

/// Checks a whole part. Returns its header and where its payload lies, or says what is wrong.
pub fn inspect(
    file: &mut (impl Read + Seek),
    max_header: u64,
) -> io::Result<(Header, std::ops::Range<u64>)> {
    let refuse = |cause: &str| Err(io::Error::other(cause));
    let size = file.seek(SeekFrom::End(0))?;
    let mut read_at = |offset: u64, count: u64| -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        file.seek(SeekFrom::Start(offset))?;
        file.by_ref().take(count).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    let word = |bytes: &[u8], index: usize| u64::from_le_bytes(bytes.as_chunks().0[index]);
    let (lead, tail) = (read_at(0, LEAD)?, read_at(size.saturating_sub(TAIL), TAIL)?);
    if !MAGIC.starts_with(&lead[..lead.len().min(MAGIC.len())]) {
        return refuse(
            "not a part written by --shard, or damaged at its start; give the outputs of `lcs matrix --shard` or `lcs pairs --shard`, and any sequences before --parts",
        );
    }
    if lead.len() as u64 == LEAD && word(&lead, 1) != VERSION {
        return refuse(
            "damaged, or written by a later lcs in a format that this one does not know; upgrade lcs",
        );
    }
    if size < LEAD + TAIL || !tail.ends_with(END_MAGIC) {
        return refuse("cut short, or damaged at its end; compute this shard again");
    }
    let payload = LEAD.saturating_add(word(&lead, 2))..size - TAIL;
    let header = read_at(LEAD, word(&lead, 2).min(max_header))?;
    file.rewind()?;
    if checksum(file.take(payload.end))? != word(&tail, 0) || payload.start > payload.end {
        return refuse("damaged: its checksum is wrong; compute this shard again");
    }
    match serde_json::from_slice::<Header>(&header) {
        Ok(header) if header.shard.is_valid() => Ok((header, payload)),
        _ if word(&lead, 2) > max_header => {
            refuse("its list of ids does not fit in memory; raise --max-memory")
        }
        _ => refuse("damaged: its header makes no sense; compute this shard again"),
    }
}
