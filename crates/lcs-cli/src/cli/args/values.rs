//! How option values are read.

use crate::analysis::joining::Joining;
use crate::format;
use crate::model::choices;
use crate::model::dendrogram::Linkage;
use crate::{Measure, Method, Order, Strand};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lcs_core::{Algorithm, Simd};
use lcs_seq::{Alphabet, Ambiguity};

/// `None` is `auto`. The alias keeps clap from taking the option itself for optional.
pub type AlphabetChoice = Option<Alphabet>;

/// One of these names, each with or without its line of help.
fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (impl Into<PossibleValue>, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<(PossibleValue, T)> =
        choices.into_iter().map(|(name, value)| (name.into(), value)).collect();
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name.clone())).map(move |given| {
        choices.iter().find(|(name, _)| name.get_name() == given).expect("clap has checked it").1
    })
}

fn explained<T: Copy + Send + Sync + 'static>(
    name: fn(T) -> &'static str,
    choices: impl IntoIterator<Item = (T, &'static str)>,
) -> impl TypedValueParser<Value = T> {
    let choice = |(value, help)| (PossibleValue::new(name(value)).help(help), value);
    one_of(choices.into_iter().map(choice).collect::<Vec<_>>())
}

pub fn strand() -> impl TypedValueParser<Value = Strand> {
    one_of(choices::STRANDS)
}

pub fn method() -> impl TypedValueParser<Value = Method> {
    let choices = [
        (Method::Greedy, "An item joins its most similar centroid, or else becomes one"),
        (Method::Single, "The connected components of the similar pairs"),
    ];
    explained(Method::name, choices)
}

pub fn order() -> impl TypedValueParser<Value = Order> {
    let choices = [
        (Order::Length, "The longest first"),
        (Order::Size, "The most abundant first, by the ;size=N in the id"),
        (Order::Input, "As given"),
    ];
    explained(Order::name, choices)
}

const LINKAGES: [(Linkage, &str); 3] = [
    (Linkage::Average, "By the mean over their pairs (UPGMA)"),
    (Linkage::Single, "By their closest pair"),
    (Linkage::Complete, "By their farthest pair"),
];

pub fn linkage() -> impl TypedValueParser<Value = Linkage> {
    explained(Linkage::name, LINKAGES)
}

pub fn joining() -> impl TypedValueParser<Value = Joining> {
    let linkages = LINKAGES.map(|(linkage, help)| (Joining::Linkage(linkage), help));
    let neighbours = (Joining::Neighbours, "Neighbour joining, which gives an unrooted tree");
    explained(Joining::name, linkages.into_iter().chain([neighbours]))
}

pub fn range(text: &str) -> Result<(f64, f64), &'static str> {
    /// Beyond these, the ticks of the legend could not be told apart, or written.
    const LEAST_SPAN: f64 = 1e-6;
    const HIGHEST: f64 = 1e10;
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let ends = text.split_once(',').and_then(|(low, high)| number(low).zip(number(high)));
    ends.filter(|&(low, high)| 0.0 <= low && low + LEAST_SPAN <= high && high <= HIGHEST)
        .ok_or("expected two numbers of 0 or more, the lower first, such as 0.7,1")
}

pub fn measure() -> impl TypedValueParser<Value = Measure> {
    let help = |measure| match measure {
        Measure::Dice => "2L / (m + n)",
        Measure::Shorter => "L / m",
        Measure::Longer => "L / n",
        Measure::Jaccard => "L / (m + n - L)",
        Measure::Length => "L itself",
        Measure::Fit => "1 - indels / 2m, for the shorter against its best region in the longer",
        Measure::Edit => "1 - edits / n, where the edits are the Levenshtein distance",
        Measure::Identity => {
            "1 - edits / m, for the shorter against its best region in the longer; close to the \
             identity of CD-HIT and VSEARCH"
        }
    };
    explained(Measure::name, choices::measures().map(move |(_, measure)| (measure, help(measure))))
}

pub fn ambiguity() -> impl TypedValueParser<Value = Ambiguity> {
    one_of(choices::ambiguities())
}

pub fn alphabet() -> impl TypedValueParser<Value = AlphabetChoice> {
    one_of(choices::ALPHABETS)
}

pub fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    one_of(choices::ALGORITHMS)
}

pub fn simd() -> impl TypedValueParser<Value = Simd> {
    PossibleValuesParser::new(choices::BACK_ENDS).try_map(|name| choices::back_end(&name))
}

pub fn count_up_to(most: usize) -> impl TypedValueParser<Value = usize> {
    move |text: &str| match text.parse() {
        Ok(count) if (1..=most).contains(&count) => Ok(count),
        _ if most == usize::MAX => Err("expected a whole number, 1 or more".to_owned()),
        _ => Err(format!("expected a whole number from 1 to {most}, or else leave the option out")),
    }
}

pub fn whole_number() -> impl TypedValueParser<Value = usize> {
    |text: &str| text.parse::<usize>().map_err(|_| "expected a whole number, 0 or more")
}

pub fn decimals() -> impl TypedValueParser<Value = u32> {
    clap::value_parser!(u32).range(..=i64::from(format::MAX_DECIMALS))
}

pub fn merge_formats() -> PossibleValuesParser {
    let mut names = format::names::<format::matrix::Format>();
    names.extend(format::names::<format::pairs::Format>().into_iter().filter(|name| name != "tsv"));
    PossibleValuesParser::new(names)
}
