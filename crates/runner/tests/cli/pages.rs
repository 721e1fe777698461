//! The report and its pages: their links, and whose files they are.

use std::fs;
use std::path::Path;

use crate::support::Sandbox;

const HALVING: &str = "trials = 200\n[[sweep]]\nalgorithm = 'halving'\nn = [4, 8]\n";
const MINIMAL: &str = "title = 'Cheap'\nconfigs = 'c.toml'\n[[check]]\nname = 'c'\nat_most = 99\n";

const REPORT: &str = "results/REPORT.md";
const PAGE: &str = "results/claims/e/README.md";

fn with_report() -> Sandbox {
    let sandbox = Sandbox::with(HALVING);
    sandbox.write("e.toml", MINIMAL);
    sandbox.ok("check e.toml --report");
    sandbox
}

/// Every link from `page` to a file leads to one, and so do those from there.
#[track_caller]
pub fn assert_links_lead_somewhere(page: &Path) {
    let (mut waiting, mut seen) = (vec![page.canonicalize().unwrap()], Vec::new());
    while let Some(page) = waiting.pop() {
        for after in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let link = after.split(')').next().unwrap().replace("%20", " ");
            if link.starts_with('<') {
                continue;
            }
            let target = page.with_file_name(&link).canonicalize().expect(&link);
            if link.ends_with(".md") && !seen.contains(&target) {
                seen.push(target.clone());
                waiting.push(target);
            }
        }
    }
}

#[test]
fn a_minimal_experiment_gets_a_sentence_and_no_word_of_our_paper() {
    let sandbox = with_report();
    let report = sandbox.read(REPORT);
    let sentence = "the results are consistent with the claim that energy_max ≤ 99.";
    assert!(report.contains(sentence), "{report}");
    assert!(report.contains("[1. Cheap](claims/e/README.md) | holds | sampled |"));
    assert_links_lead_somewhere(&sandbox.path(REPORT));
    for page in [report, sandbox.read(PAGE)] {
        for word in ["paper", "arxiv", "reconstruct", "illustrat", "computed"] {
            assert!(!page.contains(word), "{word} in {page}");
        }
    }

    let paper = "paper = { title = '[On]', url = 'https://example.org/a(1)' }\n";
    sandbox.write("with paper.toml", [paper, MINIMAL].concat());
    sandbox.ok("check e.toml with~paper.toml --report");
    let link = r"Some of these experiments are about [\[On\]](<https://example.org/a(1)>).";
    assert!(sandbox.read(REPORT).contains(link));
    sandbox.write(
        "e.toml",
        [&paper.replace("https", "file"), MINIMAL].concat(),
    );
    sandbox
        .elect("check e.toml")
        .exits(2)
        .stderr_has("e.toml:1");
}

#[test]
fn no_page_keeps_an_old_verdict() {
    let sandbox = with_report();
    let report = sandbox.read(REPORT);
    sandbox.ok("check ./e.toml");
    assert_eq!(sandbox.read(REPORT), report);

    sandbox.write("e.toml", MINIMAL.replace("99", "1"));
    sandbox
        .elect("check e.toml")
        .exits(1)
        .stderr_has("withdrawn");
    assert!(sandbox.read(PAGE).contains("The claim **fails**"));
    assert!(!sandbox.read(REPORT).contains("holds"));
    assert!(!sandbox.path("results/OVERVIEW.md").exists());
    assert_links_lead_somewhere(&sandbox.path(PAGE));

    sandbox.write("other.toml", MINIMAL);
    sandbox.ok("check other.toml --report");
    assert!(!sandbox.path(PAGE).exists());
}

#[test]
fn a_users_page_is_never_lost() {
    let sandbox = with_report();
    let (page, copy) = (sandbox.read(PAGE), "results/claims/copy/README.md");
    fs::create_dir(sandbox.path("results/claims/copy")).unwrap();
    sandbox.write(copy, &page);
    let edited = page.replace("Cheap", "Very cheap");
    sandbox.write(PAGE, &edited);
    sandbox.write(REPORT, "mine");
    sandbox
        .ok("check e.toml --report")
        .stderr_has("is yours or was edited");
    assert_eq!(sandbox.read("results/shelved/REPORT.md"), "mine");
    assert_eq!(sandbox.read("results/claims/e/shelved/README.md"), edited);
    assert_eq!([sandbox.read(PAGE), sandbox.read(copy)], [&*page; 2]);
}

#[test]
fn a_page_that_cannot_be_written_is_not_linked() {
    let sandbox = with_report();
    fs::remove_file(sandbox.path(PAGE)).unwrap();
    fs::create_dir_all(sandbox.path(PAGE).join("mine")).unwrap();
    sandbox.elect("check e.toml --report").exits(3);
    assert!(!sandbox.read(REPORT).contains("README.md"));
}

#[test]
fn a_tolerance_and_a_break_even_power_are_those_of_the_tables() {
    let sandbox = Sandbox::with(
        "trials = 200\n[[sweep]]\nalgorithm = 'willard'\nn = 10\nloss = [0.001, 0.01, 0.4]\n",
    );
    sandbox.write(
        "j.toml",
        "trials = 200\nradio = 'cc2420'\n[[sweep]]\nalgorithm = 'tournament'\nn = 10\n\
         id_space = '2^12'\n[[sweep]]\nalgorithm = 'lavault'\nn = 10\n",
    );
    let tables = "[[table]]\ntitle = 't'\nwhere = { config = 'j' }\nbreak_even = true\n\
        [[finding]]\nchecks = 'c'\nsays = 'Bears {loss.tolerance}. Even at {pair.break_even}.'\n\
        values.loss = { where = { config = 'c' }, metric = 'failure_rate', along = 'loss', limit = 0.5 }\n\
        values.pair = { where = { algorithm = 'tournament' }, against = { algorithm = 'lavault' } }";
    let experiment = MINIMAL.replace("'c.toml'", "['c.toml', 'j.toml']");
    let experiment = experiment + "where = { algorithm = 'tournament' }\n" + tables;
    sandbox.write("e.toml", experiment);
    sandbox.ok("check e.toml --report");
    let page = sandbox.read(PAGE);
    let row = page.lines().find(|row| row.starts_with("| 10 | ")).unwrap();
    let cells: Vec<&str> = row.split(" | ").collect();
    let sentence = format!("Bears 0.01 to 0.4. Even at {} mW ({}).", cells[1], cells[2]);
    assert!(page.contains(&sentence), "{page}");
}
