//! The size parser.

use std::cell::Cell;

use elect_maths::exp2;
use elect_numbers::{NumberError, Size, ceil_log2, parse_real};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

fn size(text: &str) -> Size {
    text.parse()
        .unwrap_or_else(|error| panic!("{text} {error}"))
}

#[test]
fn every_spelling_of_a_size_prints_the_same() {
    for (name, spellings) in [
        (
            "1000000",
            &[
                "1e6",
                "1E+6",
                "1_000_000",
                "10^6",
                " 10 ** 6 ",
                "1000000.0",
                "0.1e7",
                "2^6*5^6",
            ][..],
        ),
        (
            "2^40",
            &["2**40", "1099511627776", "4^20", "2^(5*8)", "2^{40}"],
        ),
        ("256", &["2^2^3"]),
        ("64", &["(2^2)^3"]),
        ("1448", &["2^10.5"]),
        ("2^101", &["4^50.5"]),
        ("2^100.5", &["2^100.50"]),
        ("2^64+1", &["18446744073709551617"]),
        ("2^64-1", &["18446744073709551615"]),
        ("25*10^29", &["2.5e30"]),
        ("10^400", &["1e400"]),
        ("3*2^1000", &["6*2^999"]),
        ("2^2^20", &["2^1048576", "4^2^19"]),
        ("2^2^20.5", &[]),
        ("2^98304", &["2^(1.5*2^16)", "2^(3*2^15)"]),
        ("2^2^48", &["2^281474976710656"]),
    ] {
        for spelling in spellings.iter().chain([&name]) {
            assert_eq!(size(spelling).to_string(), name, "{spelling}");
        }
    }
}

#[test]
fn what_is_no_size_is_refused_for_the_right_reason() {
    for (error, texts) in [
        (
            NumberError::Syntax,
            &[
                "", "abc", "2^", "1,000", "1 000", "2^^3", "(2", "inf", "nan", "0x10", "1e", ".",
            ][..],
        ),
        (NumberError::NotWhole, &["2.5", "-4", "2^-1", "3-5", "1e-3"]),
        (
            NumberError::TooLarge,
            &["2^2^48.001", "2^2^2^2^2^2", "9^9^9^9", "1e999999999999999"],
        ),
        (NumberError::InexactSum, &["2^2^20+1"]),
    ] {
        for text in texts {
            assert_eq!(text.parse::<Size>(), Err(error.clone()), "{text}");
        }
    }
    assert!(format!("{}2", "(".repeat(1000)).parse::<Size>().is_err());
}

#[test]
fn reals_take_negative_exponents() {
    assert_eq!(
        ["2^-12", "0.25", "1e-3", "10^-2"].map(|text| parse_real(text).unwrap()),
        [1.0 / 4096.0, 0.25, 0.001, 0.01]
    );
}

#[test]
fn logarithms_round_up_at_the_extremes() {
    for (value, bits) in [
        (0, 0),
        (1, 0),
        (2, 1),
        (1 << 127, 127),
        ((1 << 127) + 1, 128),
        (u128::MAX, 128),
    ] {
        assert_eq!(ceil_log2(value), bits);
        assert_eq!(Size::from(value).ceil_log2(), bits.into());
    }
}

#[test]
fn any_text_is_refused_or_reads_back_from_its_name() {
    let texts = r"([0-9]{1,4}|[-+*^^^().e_ ×]){1,9}";
    let expressions_read = Cell::new(0);
    let result = TestRunner::new(seeded(4000)).run(&texts, |text| {
        if let Ok(parsed) = text.parse::<Size>() {
            prop_assert_eq!(size(&parsed.to_string()), parsed);
            if text.contains(['+', '*', '^']) {
                expressions_read.set(expressions_read.get() + 1);
            }
        }
        Ok(())
    });
    result.unwrap();
    // Or else a parser that refuses every expression would pass.
    assert!(expressions_read.get() >= 40, "{expressions_read:?}");
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn whole_numbers_are_exact(value: u128, shift in 0..128_u32) {
        let value = value >> shift;
        prop_assert_eq!(size(&value.to_string()).to_u128(), Some(value));
        prop_assert_eq!(size(&Size::from(value).to_string()).to_u128(), Some(value));
    }

    #[test]
    fn any_size_reads_back_from_its_name(log2_log2 in 0.0..48.0_f64) {
        let original = Size::from_log2(exp2(log2_log2)).unwrap();
        prop_assert_eq!(size(&original.to_string()), original);
    }
}
