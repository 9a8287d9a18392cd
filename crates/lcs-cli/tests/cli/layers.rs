//! The structure of the source: no import cycle in any crate, and the layers of this one.
//!
//! A module imports another if it names one of that module's items, in a `use` or in a path.
//! Re-exports are followed to the module that defines the item. Comments and unit tests do not
//! count. A method call names no module, so it is not seen.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each layer of `lcs-cli/src`, and the layers directly below it. A layer may import those, and
/// whatever they may import. A module belongs to the first layer that contains it.
const LAYERS: &[(&str, &[&str])] = &[
    ("metric", &[]),
    ("model", &["metric"]),
    ("resources", &["model"]),
    ("format", &["resources"]),
    ("engine::store", &["resources"]),
    ("engine::job", &["engine::store"]),
    ("engine::candidates", &["engine::job"]),
    ("engine::verify", &["engine::job"]),
    ("engine::sink", &["engine::job"]),
    ("engine::plan", &["engine::candidates", "engine::verify", "engine::sink"]),
    ("engine", &["engine::plan"]),
    ("analysis", &["engine"]),
    ("comparison", &["analysis"]),
    ("differential", &["comparison"]),
    ("cli", &["comparison", "differential", "format"]),
    ("python", &["cli"]),
];

#[test]
fn no_modules_import_each_other_in_a_cycle() {
    let mut in_cycles = Vec::new();
    for name in ["lcs-core", "lcs-seq", "lcs-cli"] {
        let imports = Crate::read(name).imports();
        for (from, to) in imports.iter().filter(|(from, to)| leads_to(&imports, to, from)) {
            in_cycles.push(format!("{name}: {from} imports {to}"));
        }
    }
    assert!(in_cycles.is_empty(), "these imports form cycles:\n{}", in_cycles.join("\n"));
}

#[test]
fn each_layer_imports_only_those_below_it() {
    let layer_of = |module: &str| {
        let is_within = |layer| format!("{module}::").starts_with(&format!("crate::{layer}::"));
        let layer = LAYERS.iter().map(|&(layer, _)| layer).find(|&layer| is_within(layer));
        layer.unwrap_or_else(|| panic!("{module} is in no layer; add it to LAYERS"))
    };
    let steps_down: Imports = LAYERS
        .iter()
        .flat_map(|&(layer, below)| below.iter().map(move |&lower| (layer.into(), lower.into())))
        .collect();
    let forbidden: Vec<_> = Crate::read("lcs-cli")
        .imports()
        .into_iter()
        .filter(|(from, to)| !leads_to(&steps_down, layer_of(from), layer_of(to)))
        .map(|(from, to)| format!("{from} imports {to}"))
        .collect();
    assert!(forbidden.is_empty(), "these imports break the layers:\n{}", forbidden.join("\n"));
}

/// Pairs of an importer and what it imports.
type Imports = BTreeSet<(String, String)>;

/// Whether `start` is `goal`, or imports it in any number of steps.
fn leads_to(imports: &Imports, start: &str, goal: &str) -> bool {
    let (mut seen, mut unvisited) = (BTreeSet::from([start]), vec![start]);
    while let Some(current) = unvisited.pop() {
        let next = imports.iter().filter(|(from, _)| from == current).map(|(_, to)| to.as_str());
        unvisited.extend(next.filter(|&to| seen.insert(to)));
    }
    seen.contains(goal)
}

/// The modules of a crate by their paths, such as `crate::engine::store`.
struct Crate(BTreeMap<String, Module>);

impl Crate {
    fn read(name: &str) -> Self {
        let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
        let mut modules = Self(BTreeMap::new());
        modules.add_folder(&crates.join(name).join("src"), "crate");
        modules
    }

    fn add_folder(&mut self, folder: &Path, parent: &str) {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let module = match path.file_stem().unwrap().to_str().unwrap() {
                "main" | "tests" => continue,
                "lib" | "mod" => parent.to_owned(),
                name => format!("{parent}::{name}"),
            };
            if path.is_dir() {
                self.add_folder(&path, &module);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                self.0.insert(module, Module::parse(&fs::read_to_string(&path).unwrap()));
            }
        }
    }

    fn imports(&self) -> Imports {
        let mut imports = Imports::new();
        for (from, module) in &self.0 {
            let targets = module.paths.iter().map(|path| self.resolve(from, path));
            imports.extend(targets.filter(|to| to != from).map(|to| (from.clone(), to)));
        }
        assert!(!imports.is_empty(), "no import was found, so the sources were misread");
        imports
    }

    /// The module that defines what `path` names in the module `from`. For an item of another
    /// crate, that is the module that brings it in.
    fn resolve(&self, from: &str, path: &str) -> String {
        let (first, rest) = path.split_once("::").unwrap_or((path, ""));
        let child = format!("{from}::{first}");
        match first {
            "" | "*" => from.to_owned(),
            "crate" => self.resolve("crate", rest),
            "self" => self.resolve(from, rest),
            "super" => self.resolve(from.rsplit_once("::").map_or(from, |(up, _)| up), rest),
            _ if self.0.contains_key(&child) => self.resolve(&child, rest),
            _ if self.0[from].items.contains(first) => from.to_owned(),
            _ => match self.0[from].names.get(first) {
                Some(origin) => self.resolve(from, &format!("{origin}::{rest}")),
                None => (self.0[from].globs.iter().map(|glob| self.resolve(from, glob)))
                    .find(|module| self.0[module].items.contains(first))
                    .unwrap_or_else(|| from.to_owned()),
            },
        }
    }
}

#[derive(Default)]
struct Module {
    /// The path behind each name that a `use` brings in.
    names: BTreeMap<String, String>,
    /// The modules whose items are all re-exported from here.
    globs: Vec<String>,
    /// The names that it defines at its top level.
    items: BTreeSet<String>,
    /// The paths that it depends on. A re-export is among them only if its own code uses the name.
    paths: BTreeSet<String>,
}

impl Module {
    /// Relies on the layout that rustfmt gives, and on unit tests coming last in a file. A module
    /// that is written inline counts as part of its file.
    fn parse(source: &str) -> Self {
        let (mut module, mut code) = (Self::default(), String::new());
        let mut lines = (source.lines())
            .take_while(|&line| line != "#[test]" && line != "mod tests {")
            .map(|line| line.split("//").next().unwrap().trim_end());
        while let Some(line) = lines.next() {
            module.items.extend(item_defined_by(line).map(str::to_owned));
            match line.trim_start().split_once("use ") {
                Some((visibility, start)) if is_visibility(visibility) => {
                    let mut tree = start.to_owned();
                    while !tree.ends_with(';') {
                        tree += lines.next().unwrap();
                    }
                    module.add_use(&tree, !visibility.is_empty());
                }
                _ if line.ends_with(';') && line.split(' ').any(|word| word == "mod") => {}
                _ => code.extend([line, "\n"]),
            }
        }
        let is_in_path = |one: char| one.is_alphanumeric() || one == '_' || one == ':';
        let words = code.split(|one| !is_in_path(one)).map(|word| word.trim_end_matches(':'));
        let is_path = |word: &&str| word.contains("::") || module.names.contains_key(*word);
        module.paths.extend(words.filter(is_path).map(str::to_owned));
        module
    }

    /// Adds each path of a tree such as `crate::{a, b::{self, C as D}};`.
    fn add_use(&mut self, tree: &str, is_re_export: bool) {
        let mut prefixes = Vec::new();
        for piece in tree.split_inclusive(['{', '}', ',', ';']) {
            let (leaf, delimiter) = piece.split_at(piece.len() - 1);
            if delimiter == "{" {
                prefixes.push(leaf.trim());
            } else if !leaf.trim().is_empty() {
                self.add_path(&(prefixes.concat() + leaf.trim()), is_re_export);
            }
            if delimiter == "}" {
                prefixes.pop();
            }
        }
    }

    fn add_path(&mut self, path_and_alias: &str, is_re_export: bool) {
        let path = path_and_alias.split(" as ").next().unwrap().trim_end_matches("::self");
        let name = path_and_alias.trim_end_matches("::self").rsplit([':', ' ']).next().unwrap();
        if !is_re_export {
            self.paths.insert(path.to_owned());
        } else if let Some(module) = path.strip_suffix("::*") {
            self.globs.push(module.to_owned());
        }
        // A name such as `itoa` for `itoa::itoa` would lead back to itself.
        if path.split("::").next() != Some(name) {
            self.names.insert(name.to_owned(), path.to_owned());
        }
    }
}

/// Whether `text` is what can come before the keyword `use` in a declaration.
fn is_visibility(text: &str) -> bool {
    ["", "pub ", "pub(crate) ", "pub(super) "].contains(&text)
}

/// The name of the item that a line starts to define, if the line is not indented.
fn item_defined_by(line: &str) -> Option<&str> {
    const KEYWORDS: &[&str] = &["struct", "enum", "trait", "type", "fn", "const", "static"];
    let mut words = line.split([' ', '<', '(', ':', ';']);
    words.find(|word| KEYWORDS.contains(word)).filter(|_| !line.starts_with(' '))?;
    words.find(|word| !KEYWORDS.contains(word))
}
