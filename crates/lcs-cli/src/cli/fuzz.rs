//! Doors into the private parsers and the indexes, which exist only in a `cargo fuzz` build.

use crate::analysis::joining::{self, Joining};
use crate::cli::output::Outputs;
use crate::format::failure::Result;
use crate::format::heatmap;
use crate::format::matrix::{self, Writer};
use crate::format::saved;
use crate::format::shard::{Kind, Parts};
use crate::format::{self, Layout, NumberRequest, Style};
use crate::model::dendrogram::Linkage;
use crate::model::monitor::Unwatched;
use crate::resources::memory::Memory;
use crate::resources::progress::Tracker;
use std::path::{Path, PathBuf};

fn memory() -> Memory {
    Memory::new(Some(64 << 20))
}

/// Merges the parts that stand end to end in `bytes`. Their checksums are mended first, or the
/// fuzzer would never get past them.
pub fn parts(bytes: &[u8]) {
    let directory = tempfile::tempdir().expect("there is a temporary directory");
    let (mut paths, mut rest) = (Vec::new(), bytes);
    while !rest.is_empty() && paths.len() < 4 {
        let end = rest
            .windows(8)
            .position(|window| window == b"LCS END\n")
            .map_or(rest.len(), |start| start + 8);
        let mut part = rest.split_off(..end).expect("the end is within").to_vec();
        if let Some(at) = part.len().checked_sub(16) {
            let checksum = xxhash_rust::xxh3::xxh3_64(&part[..at]);
            part[at..at + 8].copy_from_slice(&checksum.to_le_bytes());
        }
        paths.push(directory.path().join(paths.len().to_string()));
        std::fs::write(&paths[paths.len() - 1], part).expect("it is writable");
    }
    let _ = merge(&paths, [Layout::Square, Layout::Lower, Layout::Condensed][bytes.len() % 3]);
}

fn merge(paths: &[PathBuf], layout: Layout) -> Result {
    let (mut memory, mut outputs) = (memory(), Outputs::new([]));
    let parts = Parts::open(paths, &mut memory)?;
    let (labels, request) = (
        &parts.labels,
        NumberRequest { quantity: crate::metric::Quantity::Distance, precision: None },
    );
    let mut output = outputs.open(Some(Path::new("/dev/null")))?;
    let tracker = Tracker::new(&Unwatched);
    if parts.kind == Kind::Pairs {
        let (format, style) = (format::pairs::Format::Jsonl, Style::new(labels, request));
        return parts.for_each_pairs(tracker.whole(), |pairs| {
            format::pairs::write(format, labels, style, pairs, &mut output)
        });
    }
    let layout = if labels.is_symmetric() { layout } else { Layout::Square };
    let mut writer = Writer::new(matrix::Format::Json, layout, labels, request);
    parts.for_each_block(&writer.block(), memory, tracker.whole(), |scores| {
        writer.write(scores, &mut output)
    })?;
    writer.finish(&mut output)
}

/// Reads `bytes` as a saved matrix, and makes its tree and its picture.
pub fn saved(bytes: &[u8]) {
    let Ok(distances) = saved::read("fuzz", bytes, memory()) else { return };
    let (items, linkage) = (
        &distances.labels.rows,
        [Linkage::Average, Linkage::Single, Linkage::Complete][bytes.len() % 3],
    );
    for joining in [Joining::Linkage(linkage), Joining::Neighbours] {
        let tree = joining::tree(distances.condensed.clone(), items.len(), joining, 7);
        assert!(
            format::newick::write(&tree, &format::newick::bare_names(items), 7).ends_with(b";\n")
        );
    }
    let scale = heatmap::Scale { as_distance: bytes.len().is_multiple_of(2), range: None };
    assert!(
        heatmap::draw(distances, linkage, scale, heatmap::Format::Svg, |_| {})
            .ends_with(b"</svg>\n")
    );
}

/// Compares an index with the scan, on sequences and settings that are drawn from `seed`.
pub fn indexes(seed: u64) {
    crate::differential::check(seed);
}
