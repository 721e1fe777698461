//! `elect list`, and what happens to results that cannot be printed.

use crate::support::{ELECT, Ran, SMALL, Sandbox};

#[test]
fn the_list_fits_a_screen_and_picks_by_name_or_model() {
    let sandbox = Sandbox::with("");
    let bare = sandbox.ok("list").out;
    assert!(bare.lines().count() <= 24);

    let one = sandbox
        .ok("list Las_Vegas_Sender_CD")
        .stdout_has("- epsilon (");
    assert!(!one.out.contains("growth"));
    let names = |model: &str| -> Vec<String> {
        let out = sandbox.ok(&format!("list --model {model}")).out;
        let rows = out.lines().filter(|line| line.contains("-CD"));
        rows.map(|row| row.split(' ').next().unwrap().into())
            .collect()
    };
    assert_eq!(
        names("receiver-cd"),
        [
            "aloha",
            "decay",
            "willard",
            "nakano-olariu",
            "monte-carlo-log-log-star"
        ]
    );
    assert!(
        names("No-CD").contains(&"lavault".into()) && !names("No-CD").contains(&"aloha".into())
    );

    for (line, fix) in [
        ("list lavolt", "did you mean `lavault`?"),
        ("list No-CD", "write --model No-CD"),
        ("list --model CD", "use one of No-CD, Sender-CD"),
        ("list halving --model No-CD", "halving runs in Strong-CD"),
    ] {
        sandbox.elect(line).exits(2).stderr_has(fix);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_under_standard_output_is_unfinished_work_and_a_closed_pipe_is_not() {
    let sandbox = Sandbox::with(SMALL);
    for line in [
        "list",
        "--help",
        "--version",
        "plan c.toml",
        "run c.toml",
        "completions bash",
    ] {
        let full = std::fs::File::create("/dev/full").unwrap();
        Ran::from(sandbox.command(ELECT).args(line.split(' ')).stdout(full))
            .exits(3)
            .stderr_has("cannot write standard output");
    }
    assert_eq!(sandbox.summary("results/c").height(), 2);

    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    Ran::from(sandbox.command(ELECT).arg("list").stdout(writer)).exits(0);
}
