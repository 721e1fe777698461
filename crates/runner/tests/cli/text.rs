//! Text as people paste and save it, and as it reaches the report.

use crate::support::Sandbox;

const HALVING: &str = "trials = 20\n[[sweep]]\nalgorithm = \"halving\"\nn = [4, 8]\n";
const CHECK: &str = "configs = ['c.toml']\n[[check]]\nname = 'c'\nat_most = '1000'\n";

#[test]
fn a_pasted_config_gives_the_same_plan_or_names_the_odd_letter() {
    let sandbox = Sandbox::with(HALVING);
    let plain = sandbox.ok("plan c.toml").out;
    sandbox.write(
        "c.toml",
        HALVING
            .replace(' ', "\u{a0}")
            .replace("\"halving\"", "“halving”"),
    );
    assert_eq!(sandbox.ok("plan c.toml").out, plain);

    for (name, remark) in [
        ("\"halving\u{200b}\"", "an invisible character (U+200B)"),
        ("\"nakano‑olariu\"", "a typographic dash (U+2011)"),
        ("\"halving”", "a curly quote (U+201D)"),
    ] {
        sandbox.write("c.toml", HALVING.replace("\"halving\"", name));
        sandbox
            .elect("plan c.toml")
            .exits(2)
            .stderr_has("c.toml:3")
            .stderr_has(remark);
    }
}

#[test]
fn a_legacy_code_page_is_refused_except_in_a_comment() {
    let sandbox = Sandbox::with(HALVING);
    for line in [
        &b"title = 'Caf\xe9'\n"[..],
        b"slips = ['a', '\xd2\xe5']\n",
        b"title =\xa0't'\n",
    ] {
        sandbox.write("e.toml", [b"# caf\xe9\n", line, CHECK.as_bytes()].concat());
        sandbox
            .elect("check e.toml")
            .exits(2)
            .stderr_has("e.toml:2")
            .stderr_has("save the file as UTF-8");
    }
    assert!(!sandbox.path("results").exists());
    sandbox.write(
        "e.toml",
        [b"title = 't' # caf\xe9\n", CHECK.as_bytes()].concat(),
    );
    sandbox.ok("check e.toml");
}

#[test]
fn names_may_differ_only_in_symbols_and_text_stays_text() {
    let sandbox = Sandbox::with(HALVING);
    let figure =
        |name| format!("[[figure]]\nname = '{name}'\npanel = [{{ x = 'n', y = 'rounds' }}]\n");
    let top = "title = 't'\nstatement = '- log n'\nslips = ['2) two', '---']\n";
    sandbox.write(
        "e.toml",
        [top, CHECK, &figure("n < 100"), &figure("n > 100")].concat(),
    );
    sandbox.ok("check e.toml --report");
    let report = sandbox.read("results/claims/e/README.md");
    for text in [
        "\n\\- log n\n",
        "\n- 2\\) two\n- \\---",
        "![n &lt; 100](n-100.png)",
        "![n &gt; 100](n-100-2.png)",
    ] {
        assert!(report.contains(text), "no {text:?} in\n{report}");
    }
    assert!(sandbox.path("results/claims/e/n-100-2.png").exists());

    sandbox.write("e.toml", [top, CHECK, &figure("c")].concat());
    sandbox
        .elect("check e.toml")
        .exits(2)
        .stderr_has("has this name");
}
