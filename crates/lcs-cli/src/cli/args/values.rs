//! How option values are read.

use crate::format;
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lcs_core::{Algorithm, Measure, Simd};
use lcs_seq::{Alphabet, Ambiguity};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Strand {
    Forward,
    Both,
}

/// `None` is `auto`. The alias keeps clap from taking the option itself for optional.
pub type AlphabetChoice = Option<Alphabet>;

fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).map(move |name| {
        choices.iter().find(|choice| choice.0 == name).expect("clap has checked it").1
    })
}

pub fn measure() -> impl TypedValueParser<Value = Measure> {
    one_of(Measure::ALL.iter().map(|&measure| (measure.name(), measure)))
}

pub fn ambiguity() -> impl TypedValueParser<Value = Ambiguity> {
    one_of(Ambiguity::ALL.iter().map(|&ambiguity| (ambiguity.name(), ambiguity)))
}

pub fn alphabet() -> impl TypedValueParser<Value = AlphabetChoice> {
    one_of([("auto", None), ("dna", Some(Alphabet::Dna)), ("protein", Some(Alphabet::Protein))])
}

pub fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    one_of([
        ("auto", Algorithm::Auto),
        ("veb", Algorithm::VanEmdeBoas),
        ("red-black", Algorithm::RedBlack),
        ("vector", Algorithm::Vector),
        ("bit-parallel", Algorithm::BitParallel),
    ])
}

pub fn simd() -> impl TypedValueParser<Value = Simd> {
    PossibleValuesParser::new(["auto", "avx512", "avx2", "portable"]).try_map(|name| {
        let found = Simd::available().find(|simd| name == "auto" || simd.name() == name);
        found.ok_or_else(|| {
            format!("this CPU lacks it; leave --simd out to get {}", Simd::detect().name())
        })
    })
}

pub fn count_up_to(most: usize) -> impl TypedValueParser<Value = usize> {
    move |text: &str| match text.parse() {
        Ok(count) if (1..=most).contains(&count) => Ok(count),
        _ if most == usize::MAX => Err("expected a whole number, 1 or more".to_owned()),
        _ => Err(format!("expected a whole number from 1 to {most}")),
    }
}

pub fn decimals() -> impl TypedValueParser<Value = u32> {
    clap::value_parser!(u32).range(..=i64::from(format::MAX_DECIMALS))
}

pub fn merge_formats() -> PossibleValuesParser {
    let mut names = format::names::<format::matrix::Format>();
    names.extend(format::names::<format::pairs::Format>().into_iter().filter(|name| name != "tsv"));
    PossibleValuesParser::new(names)
}
