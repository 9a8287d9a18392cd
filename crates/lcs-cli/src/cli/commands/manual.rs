//! `lcs completions` and `lcs man`.

use crate::cli::args;
use crate::cli::output::Outputs;
use crate::format::Sink;
use crate::format::failure::{Result, usage};

pub fn completions(shell: clap_complete::Shell) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::definition(), "lcs", &mut script);
    Outputs::new([]).open(None)?.write(&script)
}

pub fn man(name: Option<&str>) -> Result {
    let mut command = args::definition().disable_help_subcommand(true);
    command.build();
    if let Some(name) = name {
        let found = command
            .find_subcommand(name)
            .ok_or_else(|| usage!("there is no command '{name}'; `lcs --help` lists them"))?;
        command = found.clone();
    }
    let mut page = Vec::new();
    clap_mangen::Man::new(command).render(&mut page).expect("writing to memory cannot fail");
    Outputs::new([]).open(None)?.write(&page)
}
