//! Where results go: stdout, a file that appears whole or not at all, or a device.

mod gzip;
mod pending;
mod place;
mod signals;

pub use place::Identity;
pub use signals::watch_if_first_process;

use crate::format::Sink;
use crate::format::failure::{Failure, Result, failure, usage};
use gzip::Gzip;
use pending::PendingFile;
use place::Place;
use std::collections::HashMap;
use std::fs::{File, OpenOptions};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

/// The extensions that promise a compression that is not written.
const OTHER_COMPRESSION: &[&str] = &[
    "7z", "bgz", "bgzf", "br", "bz", "bz2", "bzip2", "gzip", "lz", "lz4", "lzma", "lzo", "rar",
    "tar", "tgz", "xz", "z", "zip", "zst", "zstd",
];

/// Opens the outputs of a run, none of which may be one of its inputs or another of them.
pub struct Outputs {
    taken: HashMap<Identity, &'static str>,
}

impl Outputs {
    pub fn new<'a>(inputs: impl IntoIterator<Item = &'a Path>) -> Self {
        let identity = |path: &Path| {
            Identity::of(if crate::format::source::is_stdin(path) {
                Path::new("/dev/stdin")
            } else {
                path
            })
        };
        Self {
            taken: inputs
                .into_iter()
                .filter_map(identity)
                .map(|input| (input, "an input"))
                .collect(),
        }
    }

    /// Opens `path`, or stdout for none or `-`. This comes before the work, so that it fails early.
    pub fn open(&mut self, path: Option<&Path>) -> Result<Output> {
        let path = path.filter(|path| *path != Path::new("-"));
        let name = path.map_or("stdout".into(), |path| path.display().to_string());
        let place = path
            .map_or(Ok(Place::Stdout), Place::of)
            .map_err(|error| cannot_write(&name, error))?;
        if let Some(role) =
            place.identity().and_then(|identity| self.taken.insert(identity, "another output"))
        {
            return Err(usage!("the output {name} is also {role}; choose another name"));
        }
        let extension =
            path.and_then(Path::extension).map(|extension| extension.to_ascii_lowercase());
        if extension
            .as_ref()
            .is_some_and(|extension| OTHER_COMPRESSION.iter().any(|other| extension == other))
        {
            return Err(usage!(
                "{name}: only .gz output is compressed; use that, or pipe stdout into a compressor"
            ));
        }
        let target = match place {
            Place::Stdout => Ok(Target::Stdout),
            Place::Through(path) => OpenOptions::new().append(true).open(path).map(Target::Through),
            Place::File(path) => PendingFile::create(path).map(Target::File),
        };
        Ok(Output {
            target: target.map_err(|error| cannot_write(&name, error))?,
            gzip: extension.is_some_and(|extension| extension == "gz").then(Gzip::default),
            path: path.map(Path::to_owned),
            name,
            before_terminal_output: None,
        })
    }

    /// Opens `X.suffix` if `output` is the regular file `X.ext` or `X.ext.gz`.
    pub fn open_beside(&mut self, output: &Output, suffix: &str) -> Result<Option<Output>> {
        let (Target::File(_), Some(path)) = (&output.target, &output.path) else { return Ok(None) };
        let plain = if output.gzip.is_some() { path.with_extension("") } else { path.clone() };
        self.open(Some(&plain.with_extension(suffix))).map(Some)
    }
}

enum Target {
    Stdout,
    Through(File),
    File(PendingFile),
}

pub struct Output {
    name: String,
    path: Option<PathBuf>,
    target: Target,
    gzip: Option<Gzip>,
    before_terminal_output: Option<Box<dyn FnOnce() + Send>>,
}

fn cannot_write(name: &str, error: io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        io::ErrorKind::NotFound => {
            failure!("cannot write {name}: {error}; create its directory first")
        }
        _ => failure!("cannot write {name}: {error}"),
    }
}

impl Sink for Output {
    fn write(&mut self, bytes: &[u8]) -> Result {
        match &mut self.gzip {
            None => self.write_raw(bytes),
            Some(gzip) => gzip.push(bytes).iter().try_for_each(|member| self.write_raw(member)),
        }
    }
}

impl Output {
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    fn is_terminal(&self) -> bool {
        match &self.target {
            Target::Stdout => io::stdout().is_terminal(),
            Target::Through(file) => file.is_terminal(),
            Target::File(_) => false,
        }
    }

    /// Refuses to pour a binary format into a terminal.
    pub fn expect_binary(&self, format: &str) -> Result {
        if self.is_terminal() {
            Err(usage!("{format} is a binary format; name a file with -o"))
        } else {
            Ok(())
        }
    }

    /// Has `action` called before the first byte, if this is a terminal.
    pub fn before_terminal_output(&mut self, action: Box<dyn FnOnce() + Send>) {
        self.before_terminal_output = self.is_terminal().then_some(action);
    }

    fn write_raw(&mut self, bytes: &[u8]) -> Result {
        if let Some(action) = self.before_terminal_output.take() {
            action();
        }
        let written = match &mut self.target {
            Target::Stdout => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
            Target::Through(file) => file.write_all(bytes),
            Target::File(file) => file.write_all(bytes),
        };
        written.map_err(|error| cannot_write(&self.name, error))
    }

    /// Completes this output and those `beside` it, if `result` says that they are written.
    ///
    /// Those beside it must be written first. They are then whole, and are kept, even if the reader
    /// of this one has closed its pipe.
    pub fn commit_with<T>(
        self,
        beside: impl IntoIterator<Item = Self>,
        result: Result<T>,
    ) -> Result<T> {
        match result {
            Ok(_) => Self::commit_all([self].into_iter().chain(beside).collect())?,
            Err(Failure::ClosedPipe) if matches!(self.target, Target::File(_)) => {
                return Err(failure!(
                    "{} was not written, as the reader of another output closed its pipe",
                    self.name
                ));
            }
            Err(Failure::ClosedPipe) => Self::commit_all(beside.into_iter().collect())?,
            Err(_) => {}
        }
        result
    }

    pub fn commit(self) -> Result {
        Self::commit_all(vec![self])
    }

    /// No file is put in place before all are written.
    fn commit_all(mut outputs: Vec<Self>) -> Result {
        for output in &mut outputs {
            if let Some(gzip) = output.gzip.take() {
                gzip.finish().iter().try_for_each(|member| output.write_raw(member))?;
            }
        }
        // The main output comes first in the list, and appears last.
        outputs.into_iter().rev().try_for_each(|output| match output.target {
            Target::File(file) => file.commit().map_err(|error| cannot_write(&output.name, error)),
            Target::Stdout | Target::Through(_) => Ok(()),
        })
    }
}
