//! Exit codes, streams, signals and output files.

use crate::support::*;
use signal_hook::consts::signal::*;
use std::fs;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::sync::Arc;

#[test]
fn a_closed_pipe_ends_quietly() {
    let dir = Dir::with(&family(1, 500, 20));
    for command in ["matrix", "matrix --format tsv -o /dev/stdout", "pairs", "align"] {
        let output = succeeded(
            dir.shell(&format!(
                "lcs {command} in.fa 2> log | head -1; grep -v ^warning log || true"
            )),
            command,
        );
        assert_eq!(output.stdout.iter().filter(|&&byte| byte == b'\n').count(), 1, "{command}");
    }
}

#[test]
fn a_closed_pipe_spares_the_files_beside_the_output() {
    let dir = Dir::with(&family(2, 4000, 20));
    let script = "lcs cluster in.fa --min 0 --format uc --centroids c.fa | true
                  lcs matrix in.fa --format phylip-strict --names names | true";
    succeeded(dir.shell(script), script);
    assert_eq!((dir.text("c.fa").lines().count(), dir.text("names").lines().count()), (2, 4000));
}

#[test]
fn likely_slips_get_a_hint() {
    let dir = Dir::with(&["ACGT", "AGT"]);
    for (args, hint) in [
        ("pairs in.fa --distance --min 0.03", "--min is a similarity"),
        ("pairs in.fa --measure length --min 0.97", "counts residues"),
        ("pairs in.fa --against in.fa in.fa", "takes one file"),
        ("pairs --seq in.fa", "leave out --seq"),
        ("cluster in.fa --min 0.03", "--min is a similarity"),
        ("align --seq GATTACA", "give a second"),
        ("pairs in.fa -o hits.m8", "the output is jsonl"),
        ("heatmap in.fa --distance --range 0.7,1", "one colour"),
    ] {
        assert!(dir.stderr(args).contains(hint), "{args}");
    }
    assert_eq!(dir.stderr("pairs -q --against in.fa in.fa"), "");
    dir.fails("matrix GATTACA", 1, &["--seq"]);
    dir.fails("matrix in.fa out.csv", 1, &["use -o"]);
    dir.fails("tree in.fa -o t.png", 2, &["lcs heatmap"]);
}

#[test]
fn habits_from_other_tools_get_a_tip() {
    let dir = Dir::with(&["ACGT", "AGT"]);
    for (args, tip) in [
        ("cluster in.fa -c 0.97", "--min 0.97"),
        ("cluster in.fa --id 0.97", "--min 0.97"),
        ("matrix in.fa --min 0.9", "only with `lcs pairs`, `lcs align`, `lcs cluster`"),
        ("matrix in.fa --thread 2", "--threads"),
        ("in.fa", "`lcs matrix in.fa`"),
        ("--threads 2 matrix in.fa", "a command comes first"),
        ("--verison", "exists: '--version'"),
        ("search in.fa", "--against"),
        ("derep in.fa", "--min 1 --sizes"),
        ("cluster in.fa --maxaccepts 1", "`lcs pairs --top K`"),
        ("matrix in.fa --measure ratio", "that measure is dice"),
        ("tree in.fa --linkage upgma", "UPGMA is average"),
        ("tree --matrix m.json --measure fit", "give those options to `lcs matrix`"),
        ("cluster in.fa --min 0.9 -o out.fa", "--centroids"),
    ] {
        let output = dir.command(args).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2), "{args}");
        assert!(said.contains(tip) && !said.contains("as a value"), "{args}: {said}");
    }
    for (args, wrong_tip) in [
        ("cluster in.fa --order id", "fit"),
        ("cluster in.fa --method upgma", "average"),
        ("cluster in.fa --measure length --min 0.05", "is a similarity"),
    ] {
        let said = String::from_utf8(dir.command(args).output().unwrap().stderr).unwrap();
        assert!(!said.contains(wrong_tip), "{args}: {said}");
    }
    dir.fails("cluster in.fa result --min 0.9", 1, &["use -o"]);
    dir.fails("matrix in.fa --max-memory 16000", 1, &["with a unit"]);
}

#[test]
fn a_log_gets_one_summary_line_and_no_bar() {
    let dir = Dir::with(&["ACGT", "AGT"]);
    let log = dir.stderr("matrix in.fa -t 3");
    assert!(
        log.starts_with("lcs: 2 DNA sequences, 1 pair, in ") && log.ends_with(" s on 3 threads\n"),
        "{log}"
    );
    assert_eq!((log.lines().count(), dir.stderr("matrix in.fa -q")), (1, String::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_spares_the_older_file() {
    let dir = Dir::with(&vec!["ACGT"; 200]);
    dir.fails("matrix in.fa -o /dev/full", 1, &["/dev/full", "No space"]);
    assert_eq!(dir.shell("lcs tree in.fa > /dev/full").status.code(), Some(1));
    dir.write("m.npy", "older");
    assert_eq!(dir.shell("ulimit -f 8; lcs matrix in.fa -o m.npy").status.code(), Some(1));
    assert_eq!(
        (dir.text("m.npy"), dir.files()),
        ("older".into(), vec!["in.fa".to_owned(), "m.npy".to_owned()])
    );
}

#[test]
fn an_interrupted_run_leaves_the_older_file_and_nothing_else() {
    for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU] {
        // A test runner in the background ignores some signals, and its children would ignore them
        // too. The child of a process that has a handler starts with the default action.
        signal_hook::flag::register_conditional_default(signal, Arc::new(true.into())).unwrap();
        let dir = Dir::new();
        dir.write("out.json", "older");
        // The run waits for its input, with its output open.
        let mut child = dir.command("matrix -o out.json").stdin(Stdio::piped()).spawn().unwrap();
        let _input = child.stdin.take();
        wait_for_hidden_file(&dir, &mut child);
        succeeded(dir.shell(&format!("kill -{signal} {}", child.id())), "kill");
        let status = child.wait().unwrap();
        assert_eq!(status.signal().or(status.code().map(|code| code - 128)), Some(signal));
        assert_eq!(dir.files(), ["out.json"], "signal {signal}");
        assert_eq!(dir.text("out.json"), "older");
    }
}

#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    let dir = Dir::new();
    let script = "mkfifo input; trap '' HUP; lcs pairs input --format tsv -o out &
                  exec 3> input; kill -HUP $!; sleep 0.2; printf '>a\\nAC\\n>b\\nAC\\n' >&3
                  exec 3>&-; wait $!";
    succeeded(dir.shell(script), script);
    assert_eq!(dir.text("out"), "a\tb\t1.000000\n");
}

/// Waits until a run has opened its output under a hidden name, and returns that name.
fn wait_for_hidden_file(dir: &Dir, run: &mut Child) -> String {
    loop {
        if let Some(name) = dir.files().into_iter().find(|name| name.starts_with('.')) {
            return name;
        }
        assert_eq!(run.try_wait().unwrap(), None, "the run ended before it opened its output");
        std::thread::yield_now();
    }
}

#[test]
fn devices_fifos_and_links_are_written_through() {
    let dir = Dir::with(&["ACGT", "AGT"]);
    let expected = dir.ok("matrix in.fa");
    assert_eq!(dir.ok("matrix in.fa -o /dev/stdout"), expected);
    succeeded(
        dir.shell("(echo first; lcs matrix in.fa -o /dev/stdout; echo last) > log"),
        "stdout as a file",
    );
    assert_eq!(dir.text("log"), format!("first\n{expected}last\n"));

    let script = "mkfifo fifo; cat fifo > copy & lcs matrix in.fa -o fifo; wait; lcs matrix in.fa -o /dev/fd/3 3> three";
    succeeded(dir.shell(script), script);
    assert!(fs::metadata(dir.path("fifo")).unwrap().file_type().is_fifo());
    assert_eq!([dir.text("copy"), dir.text("three")], [&expected[..]; 2]);

    dir.write("target", "older");
    fs::set_permissions(dir.path("target"), fs::Permissions::from_mode(0o640)).unwrap();
    for (link, target) in [("link", "target"), ("dangling", "new")] {
        symlink(target, dir.path(link)).unwrap();
        dir.ok(&format!("matrix in.fa -o {link}"));
        assert!(dir.path(link).is_symlink() && dir.text(target) == expected);
    }
    assert_eq!(fs::metadata(dir.path("target")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn an_output_that_is_an_input_is_refused() {
    let dir = Dir::with(&["ACGT"]);
    symlink("in.fa", dir.path("link")).unwrap();
    fs::hard_link(dir.path("in.fa"), dir.path("m.ids.txt")).unwrap();
    dir.write("list", "in.fa\n");
    for args in [
        "in.fa -o ./in.fa",
        "in.fa -o link",
        "--seq A --against link -o in.fa",
        "--file-list list -o list",
        "in.fa -o m.npy",
    ] {
        dir.fails(&format!("matrix {args}"), 2, &["also an input"]);
    }
    dir.fails("cluster in.fa --min 1 --centroids in.fa", 2, &["also an input"]);
    dir.fails("cluster in.fa --min 1 -o x --centroids ./x", 2, &["another output"]);
    for script in ["lcs matrix in.fa >> in.fa", "lcs matrix -o link < in.fa"] {
        assert_eq!(dir.shell(script).status.code(), Some(2));
    }
    assert_eq!(dir.text("in.fa"), ">s0\nACGT\n");
}

#[test]
fn an_unwritable_output_is_reported_before_the_input_is_read() {
    let dir = Dir::new();
    dir.fails("matrix missing.fa -o nowhere/m.json", 1, &["cannot write nowhere/m.json"]);
    dir.fails("matrix missing.fa -o .", 1, &["directory"]);
}

#[test]
fn help_version_completions_and_man_page() {
    let dir = Dir::new();
    assert!(dir.ok("--version").contains(lcs_core::Simd::detect().name()));
    for command in ["matrix", "pairs", "align", "cluster", "tree", "heatmap", "merge"] {
        let help = dir.ok(&format!("{command} --help"));
        assert!(help.contains("Output:") && help.contains("Examples:\n  lcs "), "{help}");
        assert!(
            dir.ok(&format!("man {command}")).contains("max\\-memory")
                && dir.ok("man").contains(command)
        );
    }
    for shell in ["bash", "zsh", "fish"] {
        assert!(dir.ok(&format!("completions {shell}")).contains("per-file"));
    }
}

#[test]
fn a_usage_error_says_what_is_wrong() {
    let dir = Dir::new();
    dir.fails("", 2, &["Usage: lcs", "matrix"]);
    dir.fails("frobnicate", 2, &["unrecognized subcommand 'frobnicate'"]);
    dir.fails("matrix --threads 0", 2, &["'0'", "--threads", "a whole number from 1"]);
    dir.fails("matrix --max-memory lots", 2, &["'lots'", "--max-memory", "such as 512M"]);
    dir.fails("matrix --measure best", 2, &["'best'", "--measure", "dice, shorter"]);
    dir.fails("man nothing", 2, &["no command 'nothing'"]);
}

#[test]
fn a_compression_that_is_not_written_is_refused() {
    let dir = Dir::with(&["ACGT"]);
    for extension in ["bgz", "zstd", "gzip", "LZ4"] {
        dir.fails(&format!("matrix in.fa -o m.csv.{extension}"), 2, &["only .gz"]);
    }
}

#[test]
fn a_result_that_cannot_get_its_name_is_kept() {
    let dir = Dir::new();
    let mut command = dir.command("pairs --format tsv -o out");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let hidden = wait_for_hidden_file(&dir, &mut child);
    fs::create_dir(dir.path("out")).unwrap();
    std::io::Write::write_all(&mut child.stdin.take().unwrap(), b">a\nAC\n>b\nAC\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8(output.stderr).unwrap().contains(&hidden)
    );
    assert_eq!(dir.text(&hidden), "a\tb\t1.000000\n");
}
