//! The ways to make a threshold, and when two are equal.

use lcs_core::Measure::{Dice, Length, Longer};
use lcs_core::{Error, MAX_LENGTH, Measure, Threshold};
use std::hash::{BuildHasher, RandomState};

#[test]
fn thresholds_are_equal_and_hash_alike_when_their_values_are() {
    let parse = |text| Threshold::parse(Dice, text).unwrap();
    let fraction = |above, below| Threshold::from_fraction(Dice, above, below).unwrap();
    let float = |value| Threshold::from_f64(Dice, value).unwrap();
    let classes = [
        vec![
            parse("0.50"),
            fraction(1, 2),
            float(0.5),
            Threshold::new(Dice, Dice.similarity(1, 2, 2)),
        ],
        vec![parse("0.97"), fraction(97 << 56, 100 << 56), float(0.97)],
        vec![
            parse("0"),
            fraction(0, 7),
            float(-0.0),
            Threshold::new(Dice, Dice.similarity(0, 2, 2)),
        ],
        vec![parse("1"), fraction(u64::MAX, u64::MAX), float(1.0)],
        // As a decimal, 2⁻²⁷ has terms of more than 64 bits.
        vec![parse("7.450580596923828125e-9"), fraction(1, 1 << 27)],
        vec![parse("0.500000000000000000000000001")],
        vec![parse("0.500000000000000000000000003")],
        vec![Threshold::parse(Longer, "0.5").unwrap()],
        vec![Threshold::length(3), Threshold::from_fraction(Length, 6, 2).unwrap()],
    ];
    let all = || classes.iter().zip(0..).flat_map(|(class, id)| class.iter().map(move |t| (t, id)));
    let hasher = RandomState::new();
    for (a, class_of_a) in all() {
        for (b, class_of_b) in all() {
            assert_eq!(a == b, class_of_a == class_of_b, "{a:?} and {b:?}");
            assert_eq!(a == b, hasher.hash_one(a) == hasher.hash_one(b), "{a:?} and {b:?}");
        }
    }
}

#[test]
fn a_float_means_the_decimal_that_it_prints_as() {
    for thousandths in 0..=1000 {
        let float = Threshold::from_f64(Longer, thousandths as f64 / 1000.0);
        assert_eq!(float.unwrap().min_length(1000, 1000), thousandths);
    }
    assert_eq!(Threshold::from_f64(Dice, 0.1 + 0.2), Threshold::parse(Dice, "0.30000000000000004"));
}

#[test]
fn extreme_floats_ask_for_one_match_or_for_too_many() {
    for &measure in Measure::ALL {
        for tiny in [1.2345678901234567e-12, 1e-27, 1e-30, f64::MIN_POSITIVE, 5e-324] {
            let threshold = Threshold::from_f64(measure, tiny).unwrap();
            assert_eq!([1, MAX_LENGTH].map(|n| threshold.min_length(n, n)), [1, 1], "{tiny}");
        }
    }
    assert!(Threshold::from_f64(Length, f64::MAX).unwrap().min_length(9, 9) > MAX_LENGTH);
}

#[test]
fn each_bad_value_has_its_error() {
    assert_eq!(Threshold::from_fraction(Length, 0, 0), Err(Error::ZeroDenominator));
    assert_eq!(Threshold::from_fraction(Dice, 3, 2), Err(Error::RatioAboveOne));
    for (value, error) in [
        (f64::NAN, Error::NotFinite),
        (f64::INFINITY, Error::NotFinite),
        (-1e-300, Error::Negative),
        (1.0 + f64::EPSILON, Error::RatioAboveOne),
        (1e300, Error::RatioAboveOne),
    ] {
        assert_eq!(Threshold::from_f64(Dice, value), Err(error));
    }
}
