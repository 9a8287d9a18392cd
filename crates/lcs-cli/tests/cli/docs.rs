//! The commands that the documentation shows do work.

use crate::support::*;

/// The fenced blocks of a page, each with its language.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(repository().join(page)).unwrap();
    let split = |block: &str| {
        block.split_once('\n').map(|(language, body)| (language.to_owned(), body.to_owned()))
    };
    text.split("```").skip(1).step_by(2).filter_map(split).collect()
}

/// Runs the `lcs` lines of each `sh` block, and compares their output with a `text` block that
/// comes next. A page must have such a line. Returns the directory with what they wrote.
fn run(page: &str) -> Dir {
    let (dir, blocks) = (Dir::new(), blocks(page));
    std::os::unix::fs::symlink(repository().join("data"), dir.path("data")).unwrap();
    let mut has_run_lcs = false;
    for (index, (_, body)) in
        blocks.iter().enumerate().filter(|(_, (language, _))| language == "sh")
    {
        // Other tools may be missing here. `.ci/run` has them, and runs those lines too.
        let script: Vec<_> = body
            .lines()
            .filter(|line| {
                !["cargo", "pip ", "mcl", "quicktree", "snakemake", "clstr_rev.pl"]
                    .iter()
                    .any(|tool| line.contains(tool))
            })
            .collect();
        has_run_lcs |= script.iter().any(|line| line.contains("lcs "));
        let output = succeeded(dir.shell(&script.join("\n")), body);
        if let Some((_, shown)) = blocks.get(index + 1).filter(|(language, _)| language == "text") {
            assert_eq!(
                String::from_utf8(output.stdout).unwrap().trim_end(),
                shown.trim_end(),
                "{body}"
            );
        }
    }
    assert!(has_run_lcs, "{page} has no `sh` block that runs lcs");
    dir
}

#[test]
fn the_cookbook_runs() {
    let dir = run("docs/cookbook.md");
    assert!(dir.text("otus.fa").starts_with('>') && dir.text("graph.tsv").lines().count() > 200);
}

#[test]
fn the_other_pages_run() {
    for page in ["README.md", "docs/commands.md", "docs/formats.md", "docs/measures.md"] {
        run(page);
    }
}

#[test]
fn the_readme_shows_the_embedding_examples() {
    let shown = blocks("README.md").into_iter().filter(|(language, _)| language == "rust");
    let shown: Vec<_> = shown.map(|(_, code)| code).collect();
    let examples = ["lcs-core/examples/embed.rs", "lcs-cli/examples/all_vs_all.rs"];
    assert_eq!(shown.len(), examples.len());
    for (example, shown) in examples.iter().zip(shown) {
        let code = std::fs::read_to_string(repository().join("crates").join(example)).unwrap();
        assert!(code.ends_with(&shown), "{example}");
    }
}
