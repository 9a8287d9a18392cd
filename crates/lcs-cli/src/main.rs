//! The `lcs` binary.

fn main() -> std::process::ExitCode {
    lcs_cli::main()
}
