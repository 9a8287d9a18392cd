//! A scratch directory to run `lcs` in, seeded sequences, and an oracle that shares no code with it.

use fastrand::Rng;
use serde_json::Value;
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

/// The name of every measure.
pub fn measures() -> impl Iterator<Item = &'static str> {
    lcs_cli::Measure::ALL.iter().map(|measure| measure.name())
}

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Every algorithm and every back end of this CPU, as options.
pub fn engines() -> Vec<String> {
    let algorithms =
        ["auto", "veb", "red-black", "vector"].map(|name| format!("--algorithm {name}"));
    let back_ends = lcs_core::Simd::available()
        .map(|simd| format!("--algorithm bit-parallel --simd {}", simd.name()));
    algorithms.into_iter().chain(back_ends).collect()
}

pub struct Dir(tempfile::TempDir);

impl Dir {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A directory whose `in.fa` holds these sequences, as s0, s1, ...
    pub fn with(sequences: &[impl AsRef<str>]) -> Self {
        let dir = Self::new();
        dir.fasta("in.fa", sequences);
        dir
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn fasta(&self, name: &str, sequences: &[impl AsRef<str>]) {
        self.fasta_from(0, name, sequences);
    }

    /// Writes sequences whose ids count from `first`.
    pub fn fasta_from(&self, first: usize, name: &str, sequences: &[impl AsRef<str>]) {
        let records = (first..)
            .zip(sequences)
            .map(|(index, sequence)| format!(">s{index}\n{}\n", sequence.as_ref()));
        self.write(name, records.collect::<String>());
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        self.files_in(".")
    }

    pub fn files_in(&self, folder: &str) -> Vec<String> {
        let mut names: Vec<_> = fs::read_dir(self.path(folder))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// `lcs` with arguments that are split at spaces.
    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lcs"));
        command.args(args.split_whitespace()).current_dir(&self.0).stdin(Stdio::null());
        command
    }

    /// A Bash script that stops at the first failure, with `lcs` on its path.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Output {
        let bin = Path::new(env!("CARGO_BIN_EXE_lcs")).parent().unwrap();
        let path = format!("{}:{}", bin.display(), std::env::var("PATH").unwrap());
        let mut bash = Command::new("bash");
        bash.args(["-e", "-o", "pipefail", "-c", script])
            .env("PATH", path)
            .current_dir(&self.0)
            .stdin(Stdio::null());
        bash.output().unwrap()
    }

    /// The stdout of a run that must succeed.
    pub fn bytes(&self, args: &str) -> Vec<u8> {
        succeeded(self.command(args).output().unwrap(), args).stdout
    }

    pub fn ok(&self, args: &str) -> String {
        String::from_utf8(self.bytes(args)).unwrap()
    }

    pub fn stderr(&self, args: &str) -> String {
        String::from_utf8(succeeded(self.command(args).output().unwrap(), args).stderr).unwrap()
    }

    pub fn json(&self, args: &str) -> Value {
        serde_json::from_slice(&self.bytes(args)).unwrap()
    }

    pub fn json_lines(&self, args: &str) -> Vec<Value> {
        self.ok(args).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The values of `lcs matrix` with these further arguments.
    pub fn matrix(&self, args: &str) -> Vec<Vec<f64>> {
        serde_json::from_value(self.json(&format!("matrix {args}"))["values"].take()).unwrap()
    }

    /// Checks that a run exits with `code`, writes nothing to stdout, and says all of `words`.
    pub fn fails(&self, args: &str, code: i32, words: &[&str]) {
        let message = self.refusal(args, code, words);
        assert!(code != 1 || message.lines().count() == 1, "lcs {args}: {message}");
    }

    /// The same with exit 1, for an input that draws warnings or hints before the error's one line.
    pub fn fails_after_advice(&self, args: &str, words: &[&str]) {
        let message = self.refusal(args, 1, words);
        let is_advice = |line: &&str| line.starts_with("warning: ") || line.starts_with("hint: ");
        assert_eq!(message.lines().skip_while(is_advice).count(), 1, "lcs {args}: {message}");
    }

    fn refusal(&self, args: &str, code: i32, words: &[&str]) -> String {
        let output = self.command(args).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(
            (output.status.code(), output.stdout.len()),
            (Some(code), 0),
            "lcs {args}: {message}"
        );
        assert!(words.iter().all(|word| message.contains(word)), "lcs {args}: {message}");
        message.into_owned()
    }
}

pub fn succeeded(output: Output, what: &str) -> Output {
    assert!(output.status.success(), "{what}: {}", String::from_utf8_lossy(&output.stderr));
    output
}

/// The number in an id such as `s12`.
pub fn index(id: &Value) -> usize {
    id.as_str().unwrap()[1..].parse().unwrap()
}

pub fn random(rng: &mut Rng, length: usize) -> String {
    (0..length).map(|_| rng.choice("ACGT".chars().collect::<Vec<_>>()).unwrap()).collect()
}

pub fn reverse_complement(sequence: &str) -> String {
    let complement = |base| "TGCAYRN".chars().nth("ACGTRYN".find(base).unwrap()).unwrap();
    sequence.chars().rev().map(complement).collect()
}

/// Sequences that descend from each other, with copies, outliers, long indels, ragged ends,
/// ambiguity codes, opposite strands and the odd empty record among them.
pub fn family(seed: u64, count: usize, length: usize) -> Vec<String> {
    let mut rng = Rng::with_seed(seed);
    let mut sequences = vec![random(&mut rng, length)];
    while sequences.len() < count {
        let mut child = rng.choice(&sequences).unwrap().clone();
        if child.len() < length / 2 {
            child = sequences[0].clone();
        }
        for _ in 0..rng.usize(..length / 12 + 2) {
            let at = rng.usize(..child.len());
            child.replace_range(
                at..at + rng.usize(..2),
                rng.choice(["A", "C", "G", "T", "A", "C", "G", "T", "", "N", "R"]).unwrap(),
            );
        }
        let (at, span) = (rng.usize(..child.len() / 2), rng.usize(..child.len() / 3));
        match rng.u8(..40) {
            0 => child = random(&mut rng, length),
            1 => child.replace_range(at..at + span, ""),
            2 => child.insert_str(at, &random(&mut rng, span)),
            3 => child.truncate(child.len() - span),
            4 => child = child.split_off(span),
            5 | 6 => child = reverse_complement(&child),
            7 => child.clear(),
            _ => {}
        }
        sequences.push(child);
    }
    sequences
}

/// The options that change a value, and the textbook way to compute under them.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    pub ambiguity: &'static str,
    pub both_strands: bool,
    pub kmer: Option<usize>,
}

impl Rules {
    pub const PLAIN: Self = Self { ambiguity: "literal", both_strands: false, kmer: None };

    /// With k at 2 the k-mers fit in bytes, and at 7 they do not.
    pub const ALL: [Self; 8] = [
        Self::PLAIN,
        Self { ambiguity: "mismatch", ..Self::PLAIN },
        Self { ambiguity: "iupac", both_strands: true, ..Self::PLAIN },
        Self { both_strands: true, ..Self::PLAIN },
        Self { kmer: Some(2), both_strands: true, ..Self::PLAIN },
        Self { kmer: Some(7), ..Self::PLAIN },
        Self { kmer: Some(3), ambiguity: "mismatch", both_strands: true },
        Self { kmer: Some(7), both_strands: true, ..Self::PLAIN },
    ];

    pub fn on_residues() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|rules| rules.kmer.is_none())
    }

    pub fn args(self) -> String {
        let kmer = self.kmer.map_or(String::new(), |k| format!("--kmer {k}"));
        format!(
            "--ambiguity {} --strand {} {kmer}",
            self.ambiguity,
            if self.both_strands { "both" } else { "forward" }
        )
    }

    pub fn symbols(self, sequence: &str) -> Vec<&[u8]> {
        sequence.as_bytes().windows(self.kmer.unwrap_or(1)).collect()
    }

    pub fn matches(self, a: &[u8], b: &[u8]) -> bool {
        let bases = |code: u8| {
            [1, 2, 4, 8, 1 | 4, 2 | 8, 15]
                [b"ACGTRYN".iter().position(|&known| known == code).unwrap()]
        };
        match self.ambiguity {
            "mismatch" => a == b && a.iter().all(|base| b"ACGT".contains(base)),
            "iupac" => bases(a[0]) & bases(b[0]) != 0,
            _ => a[0] == b[0] && a[1..].iter().eq(&b[1..]),
        }
    }

    fn forward(self, a: &str, b: &str) -> usize {
        let (a, b) = (self.symbols(a), self.symbols(b));
        let mut row = vec![0; b.len() + 1];
        for x in a {
            let mut diagonal = 0;
            for (j, y) in b.iter().enumerate() {
                let cell = row[j].max(row[j + 1]).max(diagonal + usize::from(self.matches(x, y)));
                diagonal = std::mem::replace(&mut row[j + 1], cell);
            }
        }
        row[b.len()]
    }

    /// The least indels of `pattern` with a stretch of `text`, and the first end that has them.
    pub fn ending(self, pattern: &str, text: &str) -> (usize, usize) {
        let mut row = vec![0; text.len() + 1];
        for x in self.symbols(pattern) {
            let mut diagonal = row[0];
            row[0] += 1;
            for (j, y) in self.symbols(text).into_iter().enumerate() {
                let gap = row[j].min(row[j + 1]) + 1;
                let cell = if self.matches(x, y) { gap.min(diagonal) } else { gap };
                diagonal = std::mem::replace(&mut row[j + 1], cell);
            }
        }
        row.into_iter().zip(0..).min().unwrap()
    }

    /// The indels of the fit, and whether it takes the reverse strand.
    pub fn fit(self, a: &str, b: &str) -> (usize, bool) {
        let on_strand = |b: &str| {
            let ways =
                [(a, b), (b, a)].into_iter().filter(|(pattern, text)| pattern.len() <= text.len());
            ways.map(|(pattern, text)| self.ending(pattern, text).0).min().unwrap()
        };
        let reverse = self.both_strands.then(|| (on_strand(&reverse_complement(b)), true));
        reverse.into_iter().chain([(on_strand(b), false)]).min().unwrap()
    }

    /// The fewest edits between `pattern` and all of `text`, or else any stretch of it.
    fn edits_one_way(self, pattern: &str, text: &str, is_global: bool) -> usize {
        let mut row: Vec<usize> = (0..=text.len()).map(|j| if is_global { j } else { 0 }).collect();
        for x in self.symbols(pattern) {
            let mut diagonal = row[0];
            row[0] += 1;
            for (j, y) in self.symbols(text).into_iter().enumerate() {
                let cell =
                    (row[j].min(row[j + 1]) + 1).min(diagonal + usize::from(!self.matches(x, y)));
                diagonal = std::mem::replace(&mut row[j + 1], cell);
            }
        }
        if is_global { row[text.len()] } else { row.into_iter().min().unwrap() }
    }

    /// The edits under the measure `edit` or `identity`, and whether they take the reverse strand.
    pub fn edits(self, measure: &str, a: &str, b: &str) -> (usize, bool) {
        let on_strand = |b: &str| {
            let ways =
                [(a, b), (b, a)].into_iter().filter(|(pattern, text)| pattern.len() <= text.len());
            ways.map(|(pattern, text)| self.edits_one_way(pattern, text, measure == "edit"))
                .min()
                .unwrap()
        };
        let reverse = self.both_strands.then(|| (on_strand(&reverse_complement(b)), true));
        reverse.into_iter().chain([(on_strand(b), false)]).min().unwrap()
    }

    /// The similarity under any measure. A new one fails every test that goes through [`measures`],
    /// until it has its textbook definition here.
    pub fn similarity(self, measure: &str, a: &str, b: &str) -> f64 {
        let [m, n] = [a, b].map(|sequence| self.symbols(sequence).len() as f64);
        match measure {
            "fit" if m.min(n) > 0.0 => 1.0 - self.fit(a, b).0 as f64 / (2.0 * m.min(n)),
            "edit" if m.min(n) > 0.0 => 1.0 - self.edits(measure, a, b).0 as f64 / m.max(n),
            "identity" if m.min(n) > 0.0 => 1.0 - self.edits(measure, a, b).0 as f64 / m.min(n),
            _ => lcs_similarity(measure, self.lcs(a, b).0 as f64, m, n),
        }
    }

    /// The LCS length, and whether it takes the reverse strand.
    pub fn lcs(self, a: &str, b: &str) -> (usize, bool) {
        let (forward, reverse) = (
            self.forward(a, b),
            if self.both_strands { self.forward(a, &reverse_complement(b)) } else { 0 },
        );
        (forward.max(reverse), reverse > forward)
    }
}

/// A matrix of LCS lengths, with the lengths of its rows and columns.
pub struct Dense {
    pub lcs: Vec<Vec<u64>>,
    pub rows: Vec<u64>,
    pub columns: Vec<u64>,
    /// The similarities under measures that are no formula of the LCS length.
    others: HashMap<String, Vec<Vec<f64>>>,
}

impl Dense {
    pub fn new(dir: &Dir, args: &str) -> Self {
        let mut document = dir.json(&format!("matrix --measure length {args}"));
        let lengths = |key: &str| {
            document[key]
                .as_array()
                .unwrap()
                .iter()
                .map(|item| item["length"].as_u64().unwrap())
                .collect()
        };
        Self {
            rows: lengths("rows"),
            columns: lengths("columns"),
            lcs: serde_json::from_value(document["values"].take()).unwrap(),
            others: HashMap::new(),
        }
    }

    /// Also takes the matrices of those `measures` that the LCS lengths do not tell.
    pub fn with<'m>(
        mut self,
        measures: impl Iterator<Item = &'m str>,
        dir: &Dir,
        args: &str,
    ) -> Self {
        for measure in measures.filter(|measure| !FORMULAS_OF_THE_LCS.contains(measure)) {
            let values = dir.matrix(&format!("{args} --measure {measure} --precision 12"));
            self.others.insert(measure.into(), values);
        }
        self
    }

    /// Equal fractions give equal floats, and at these sizes unequal ones do not.
    pub fn similarity(&self, measure: &str, a: usize, b: usize) -> f64 {
        let (l, m, n) = (self.lcs[a][b] as f64, self.rows[a] as f64, self.columns[b] as f64);
        self.others.get(measure).map_or_else(|| lcs_similarity(measure, l, m, n), |all| all[a][b])
    }
}

pub const FORMULAS_OF_THE_LCS: [&str; 5] = ["length", "dice", "shorter", "longer", "jaccard"];

fn lcs_similarity(measure: &str, l: f64, m: f64, n: f64) -> f64 {
    match measure {
        "length" => l,
        _ if m == 0.0 || n == 0.0 => f64::from(m == n),
        "dice" => 2.0 * l / (m + n),
        "shorter" => l / m.min(n),
        "longer" => l / m.max(n),
        "jaccard" => l / (m + n - l),
        _ => panic!("the tests have no definition of {measure}"),
    }
}
