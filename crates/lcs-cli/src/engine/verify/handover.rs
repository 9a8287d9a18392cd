//! How many hits a thread gathers before it gives them to the sink.

use crate::engine::job::PairSink;

/// With this many at a time, a sink's lock is seldom taken.
const BATCH: usize = 2048;

pub fn hits_per_handover(sink: &dyn PairSink) -> usize {
    if sink.gives_feedback() { 1 } else { BATCH }
}
