//! The output of a run with `--shard`.

use crate::cli::args::{Destination, Numbers};
use crate::cli::output::{Output, Outputs};
use crate::format::failure::{Result, usage};

/// Opens the output of a shard. `others` has the command's own output flags, each if it was given.
pub fn open_part(
    destination: &Destination,
    numbers: &Numbers,
    others: &[Option<&str>],
    outputs: &mut Outputs,
) -> Result<Output> {
    let own = [
        numbers.distance.then_some("--distance"),
        numbers.count.then_some("--count"),
        numbers.precision.map(|_| "--precision"),
    ];
    if let Some(option) = others.iter().chain(&own).flatten().next() {
        return Err(usage!(
            "{option} does not go with --shard, as a part holds only scores; give it to `lcs merge`"
        ));
    }
    let output = outputs.open(destination.path.as_deref())?;
    output.expect_binary("a part")?;
    Ok(output)
}
