//! Measures and thresholds.

use lcs_core::{Error, Measure, Threshold};

#[test]
fn values_follow_their_formulas() {
    let values = |lcs, m, n| -> Vec<_> {
        Measure::ALL.iter().map(|measure| measure.similarity(lcs, m, n).to_f64()).collect()
    };
    assert_eq!(values(3, 4, 8), [0.5, 0.75, 0.375, 1.0 / 3.0, 3.0]);
    assert_eq!(values(0, 0, 0), [1.0, 1.0, 1.0, 1.0, 0.0]);
    assert_eq!(values(0, 0, 5), [0.0; 5]);
    let distances: Vec<_> =
        Measure::ALL.iter().map(|measure| measure.distance(3, 4, 8).to_f64()).collect();
    assert_eq!(distances, [0.5, 0.25, 0.625, 2.0 / 3.0, 6.0]);
}

#[test]
fn min_length_is_the_least_that_reaches_the_threshold() {
    let pairs = || (0..9).flat_map(|m| (0..9).map(move |n| (m, n)));
    let triples =
        || pairs().flat_map(|(m, n): (usize, usize)| (0..=m.min(n)).map(move |lcs| (lcs, m, n)));
    for &measure in Measure::ALL {
        for bar in triples().map(|(lcs, m, n)| measure.similarity(lcs, m, n)) {
            let threshold = Threshold::new(measure, bar);
            for (lcs, m, n) in triples() {
                assert_eq!(lcs >= threshold.min_length(m, n), measure.similarity(lcs, m, n) >= bar);
            }
        }
    }
}

#[test]
fn decimals_are_not_rounded() {
    let needed = |text| {
        Threshold::parse(Measure::Longer, text).map(|threshold| threshold.min_length(100, 100))
    };
    // In floating point, 0.07 × 100 is above 7.
    assert_eq!(needed("0.07"), Ok(7));
    for text in ["0.97", ".97", "97e-2", "0.0097E2", "0.97000000000000000000000000000000000"] {
        assert_eq!(needed(text), Ok(97), "{text}");
    }
    assert_eq!(needed("0.970000000000000000000000001"), Ok(98));
    assert_eq!((needed("0"), needed("1.")), (Ok(0), Ok(100)));
    assert_eq!(needed("97"), Err(Error::RatioAboveOne));
    for text in ["", ".", "-0.5", "0,97", "97%", "nan", "1e", "1e-99", "1e2147483647", "0.9.7"] {
        assert_eq!(needed(text), Err(Error::NotADecimal), "{text}");
    }
    assert_eq!(Threshold::parse(Measure::Length, "250.5").unwrap().min_length(9, 9), 251);
}
