//! Where results go: stdout, a device, or files and folders that appear whole or not at all.

mod folder;
mod gzip;
mod pending;
mod place;
mod signals;

pub use place::Identity;
pub use signals::watch_if_first_process;

use crate::format::Sink;
use crate::format::failure::{Failure, Result, failure, usage};
use folder::PendingFolder;
use gzip::Gzip;
use pending::{PendingFile, Undo};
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
    has_stdout: bool,
    /// The folder that is an output, if any is.
    folder: Option<PathBuf>,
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
            has_stdout: false,
            folder: None,
        }
    }

    /// Opens `path`, or stdout for none or `-`. This comes before the work, so that it fails early.
    pub fn open(&mut self, path: Option<&Path>) -> Result<Output> {
        let path = path.filter(|path| *path != Path::new("-"));
        let name = path.map_or("stdout".into(), |path| path.display().to_string());
        let place = path.map_or(Ok(Place::Stdout), Place::of);
        let file = match &place {
            Ok(Place::File(file)) => Some(file.clone()),
            _ => path.and_then(|path| std::path::absolute(path).ok()),
        };
        if file.zip(self.folder.as_ref()).is_some_and(|(file, folder)| file.starts_with(folder)) {
            return Err(usage!("the output {name} is within another output; put it elsewhere"));
        }
        let place = place.map_err(|error| cannot_write(&name, error))?;
        if matches!(place, Place::Stdout) && std::mem::replace(&mut self.has_stdout, true) {
            return Err(usage!(
                "two outputs would both go to stdout; name a file for one, as with -o FILE"
            ));
        }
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
        let target = target.map_err(|error| cannot_write(&name, error))?;
        let gzip = extension.is_some_and(|extension| extension == "gz").then(Gzip::default);
        Ok(Output { gzip, ..Output::plain(name, path, target) })
    }

    /// Opens `path` if there is one.
    pub fn open_if_named(&mut self, path: Option<&Path>) -> Result<Option<Output>> {
        path.map(|path| self.open(Some(path))).transpose()
    }

    /// Opens a folder, which must be new or empty. This must come before any other output.
    pub fn open_folder(&mut self, path: &Path) -> Result<Output> {
        if path == Path::new("-") {
            return Err(usage!("a directory of files cannot go to stdout; give it a name"));
        }
        let name = path.display().to_string();
        let folder = PendingFolder::create(path).map_err(|error| cannot_write(&name, error))?;
        self.folder = Some(folder.target.clone());
        Ok(Output::plain(name, Some(path), Target::Folder(folder)))
    }

    /// Opens `X.suffix` if `output` is the regular file `X.ext` or `X.ext.gz`.
    pub fn open_beside(&mut self, output: &Output, suffix: &str) -> Result<Option<Output>> {
        let (Target::File(_), Some(path)) = (&output.target, &output.path) else { return Ok(None) };
        let plain = if output.gzip.is_some() { path.with_extension("") } else { path.clone() };
        self.open(Some(&plain.with_extension(suffix))).map(Some)
    }
}

enum Target {
    Nowhere,
    Stdout,
    Through(File),
    File(PendingFile),
    Folder(PendingFolder),
}

pub struct Output {
    name: String,
    path: Option<PathBuf>,
    target: Target,
    gzip: Option<Gzip>,
    has_closed_pipe: bool,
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
    /// An output that nobody has asked for.
    pub fn discarded() -> Self {
        Self::plain("nothing".into(), None, Target::Nowhere)
    }

    fn plain(name: String, path: Option<&Path>, target: Target) -> Self {
        let path = path.map(Path::to_owned);
        Self {
            name,
            path,
            target,
            gzip: None,
            has_closed_pipe: false,
            before_terminal_output: None,
        }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    fn is_terminal(&self) -> bool {
        match &self.target {
            Target::Stdout => io::stdout().is_terminal(),
            Target::Through(file) => file.is_terminal(),
            Target::Nowhere | Target::File(_) | Target::Folder(_) => false,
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

    /// In a folder, makes the file that is written from now on.
    pub fn start_file(&mut self, name: &str) -> Result {
        let Target::Folder(folder) = &mut self.target else { unreachable!("it is a folder") };
        folder.start_file(name).map_err(|error| cannot_write(&self.name, error))
    }

    fn write_raw(&mut self, bytes: &[u8]) -> Result {
        if let Some(action) = self.before_terminal_output.take() {
            action();
        }
        let written = match &mut self.target {
            Target::Stdout => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
            Target::Nowhere => Ok(()),
            Target::Through(file) => file.write_all(bytes),
            Target::File(file) => file.write_all(bytes),
            Target::Folder(folder) => folder.write_all(bytes),
        };
        let written = written.map_err(|error| cannot_write(&self.name, error));
        self.has_closed_pipe |= matches!(written, Err(Failure::ClosedPipe));
        written
    }

    /// Completes this output and those `beside` it, if `result` says that they are written.
    ///
    /// Those beside it must be written first, unless they are [cut short](Self::cut_short) with it.
    /// They are then whole, and are kept, even if the reader of this one has closed its pipe.
    pub fn commit_with<T>(
        self,
        beside: impl IntoIterator<Item = Self>,
        result: Result<T>,
    ) -> Result<T> {
        let beside: Vec<Self> = beside.into_iter().collect();
        match result {
            Ok(_) => Self::commit_all([self].into_iter().chain(beside).collect())?,
            Err(Failure::ClosedPipe) if self.has_closed_pipe => Self::commit_all(beside)?,
            Err(failure) => {
                let all = [&self].into_iter().chain(&beside);
                return Err(all.fold(failure, |failure, output| output.cut_short(failure)));
            }
        }
        result
    }

    /// What it means that `failure` has kept this output from being whole. A closed pipe is no
    /// error in itself, but a missing file is.
    pub fn cut_short(&self, failure: Failure) -> Failure {
        match (&failure, &self.target) {
            (Failure::ClosedPipe, Target::File(_) | Target::Folder(_)) => failure!(
                "{} was not written, as the reader of another output closed its pipe",
                self.name
            ),
            _ => failure,
        }
    }

    pub fn commit(self) -> Result {
        Self::commit_all(vec![self])
    }

    /// No file is put in place before all are written, and if one then fails, all are taken back.
    fn commit_all(mut outputs: Vec<Self>) -> Result {
        for output in &mut outputs {
            if let Some(gzip) = output.gzip.take() {
                gzip.finish().iter().try_for_each(|member| output.write_raw(member))?;
            }
        }
        // While this is held, no signal can end the run between two outputs.
        let mut pending = signals::pending();
        let mut undos: Vec<Undo> = Vec::new();
        // The main output comes first in the list, and appears last.
        for (place, Self { name, target, .. }) in outputs.into_iter().enumerate().rev() {
            let committed = match target {
                Target::File(file) => {
                    let undo = (place > 0).then(|| file.prepare_undo());
                    file.commit(&mut pending).map(|()| undo)
                }
                Target::Folder(folder) => folder.commit().map(Some),
                Target::Nowhere | Target::Stdout | Target::Through(_) => Ok(None),
            };
            match committed {
                Ok(undo) => undos.extend(undo),
                Err(error) => {
                    undos.into_iter().for_each(|undo| undo());
                    return Err(cannot_write(&name, error));
                }
            }
        }
        Ok(())
    }
}
