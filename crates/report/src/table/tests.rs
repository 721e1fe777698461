//! Tables of rows that are made up.

use elect_config::History;
use elect_maths::log2;
use elect_tables::{Cell, Record};

use super::TableFormat::{Csv, Latex, Markdown, Text};
use super::*;

fn catalogue() -> Catalogue {
    Catalogue::new(&[], &[], History::RELEASED).unwrap()
}

/// Ten trials of `halving`, with a key `word` and a measurement `x`.
fn point(n: &str, word: &str, x: Option<f64>) -> Observation {
    let mut record = Record::default();
    let name = format!("halving/n={n}/word={word}");
    for (column, text) in [
        ("point", &*name),
        ("algorithm", "halving"),
        ("n", n),
        ("word", word),
    ] {
        record.push(column, Cell::Text(Some(text.into())));
    }
    record.push("log2_n", Cell::Real(Some(log2(n.parse().unwrap_or(1e300)))));
    record.push("trials", Cell::Int(Some(10)));
    record.push("x", Cell::Real(x));
    Observation::new("", record)
}

fn table(points: &[Observation], columns: &str, sort: &str, format: TableFormat) -> Table {
    let list = |text: &str| text.split_terminator(',').map(String::from).collect();
    let request = TableRequest {
        columns: list(columns),
        sort: list(sort),
        format,
    };
    custom_table(&catalogue(), points, &request).unwrap()
}

#[test]
fn keys_that_vary_get_columns_and_a_null_is_not_zero() {
    let points = [point("8", "a", Some(0.0)), point("100", "a", None)];
    assert_eq!(
        table(&points, "x", "", Text).text,
        "  n  x\n  8  0\n100  –\n\n\
         In every row: algorithm = halving, word = a, trials = 10, failed = 0, censored = 0.\n\
         A dash marks a value that does not apply or is not known."
    );
}

#[test]
fn rows_that_differ_only_in_what_is_cut_off_are_told_apart() {
    let points = ["y", "z"].map(|end| point("8", &("w".repeat(200) + end), None));
    let text = table(&points, "x", "", Text).text;
    assert!(text.contains("wy ") && text.contains("wz "), "{text}");
}

#[test]
fn sizes_sort_exactly_ties_keep_their_order_and_nulls_come_last() {
    let points = [
        point("2^60+1", "a", None),
        point("2^60", "b", Some(2.0)),
        point("9", "c", Some(-1.0)),
        point("10", "d", Some(2.0)),
    ];
    for (sort, order) in [
        ("n", "cdba"),
        ("x", "cbda"),
        ("x,n", "cdba"),
        ("-x", "bdca"),
    ] {
        let text = table(&points, "word", sort, Csv).text;
        assert_eq!(text.replace('\n', ""), format!("word{order}"), "{sort}");
    }
}

#[test]
fn text_stays_text_in_a_spreadsheet_and_numbers_stay_numbers() {
    for (word, written) in [
        ("=1+1", "'=1+1"),
        ("+a", "'+a"),
        ("-a", "'-a"),
        (" @a", "' @a"),
        ("\ta", "'\ta"),
        ("\ra", "\"'\ra\""),
        ("'a", "''a"),
        ("1e5", "'1e5"),
        ("100,200", "\"'100,200\""),
        ("1,2,300", "\"1,2,300\""),
        ("a \"b\"\nc", "\"a \"\"b\"\"\nc\""),
        ("2-phase", "2-phase"),
    ] {
        let table = table(
            &[point("2^40", word, Some(-0.1 - 0.2))],
            "n,word,x",
            "",
            Csv,
        );
        assert_eq!(
            table.text,
            format!("n,word,x\n2^40,{written},-0.30000000000000004")
        );
        assert_eq!(table.warnings.len(), usize::from(written.contains('\'')));
    }
}

#[test]
fn a_long_whole_number_keeps_its_digits_with_a_warning() {
    for (n, warnings) in [("123456789012345", 0), ("1234567890123457", 1)] {
        let table = table(&[point(n, "a", Some(3.0))], "n,x", "", Csv);
        assert_eq!(table.text, format!("n,x\n{n},3.0"));
        assert_eq!(table.warnings.len(), warnings);
    }
}

#[test]
fn latex_and_markdown_raise_numbers_or_leave_them_and_escape_words() {
    let points = [
        point("2^2^20", "[a]--b^{c}|中", Some(-1.5e-9)),
        point("3*2^99+1", "<b>*é", Some(2.0)),
    ];
    let latex = table(&points, "word,x", "", Latex).text;
    let markdown = table(&points, "word,x", "", Markdown).text;
    for (text, part) in [
        (
            &latex,
            r"{[}a]-{}-b\textasciicircum{}\{c\}\textbar{}{[}U+4E2D] & ",
        ),
        (&latex, r" & $2^{2^{20}}$ & $-1.500\times 10^{-9}$ \\"),
        (&latex, r"$<$b$>${*}é & $3\cdot 2^{99}+1$ & $2$ \\"),
        (&markdown, r"| \[a\]--b^{c}\|中 |    2^2^20 | -1.500e-9 |"),
        (&markdown, r"| &lt;b&gt;\*é"),
    ] {
        assert!(text.contains(part), "no {part} in\n{text}");
    }
}

#[test]
fn a_long_latex_table_loses_no_row_off_the_page() {
    let points: Vec<_> = (2..83).map(|n| point(&n.to_string(), "a", None)).collect();
    let latex = table(&points, "x", "", Latex).text;
    assert_eq!(latex.matches(r"\toprule").count(), 3);
    assert_eq!(latex.matches(r"\textendash{} \\").count(), 81);
}

#[test]
fn the_algorithms_that_may_never_halt_are_those_of_infinite_expected_time() {
    let mut algorithms = catalogue().algorithms().to_vec();
    algorithms.retain(|algorithm| algorithm.time.contains("infinite expected"));
    let names: Vec<&str> = algorithms.iter().map(|algorithm| algorithm.name).collect();
    assert_eq!(names, grid::MONTE_CARLO);
}
