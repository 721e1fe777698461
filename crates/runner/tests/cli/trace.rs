use crate::support::{SMALL, Sandbox, numbers, read, texts};

#[test]
fn a_trace_has_every_action_of_the_stored_trial() {
    let sandbox = Sandbox::with(&SMALL.replace("[2, 1000]", "[6, '2^99']"));
    sandbox.ok("run c.toml --out r");
    let part = sandbox
        .files("r/trials")
        .into_iter()
        .map(|path| read(&path))
        .find(|part| texts(part, "n")[0] == "6")
        .unwrap();
    let ran = sandbox
        .ok(&format!(
            "trace r --point {} --trial 17",
            texts(&part, "point")[0]
        ))
        .stdout_has("phase I");
    let lines: Vec<Vec<char>> = ran
        .out
        .lines()
        .skip(1)
        .map(|line| line.chars().collect())
        .collect();
    let header: String = lines[0].iter().collect();
    let (from, to) = (
        header.find("transmit").unwrap(),
        header.find("heard").unwrap(),
    );
    let rounds = lines.iter().filter(|line| line[0].is_ascii_digit());
    let actions = rounds
        .flat_map(|line| line.iter().take(to).skip(from))
        .filter(|c| c.is_ascii_digit())
        .count();
    assert_eq!(
        actions as f64,
        (6.0 * numbers(&part, "energy_mean")[17].unwrap()).round()
    );
    let picture = ran.out.lines().last().unwrap();
    assert!(
        sandbox
            .read(&picture.replace(".png", ".svg"))
            .contains("device 6")
    );

    sandbox
        .ok("trace r --point n=2^99")
        .stdout_has("final election");
    sandbox
        .elect("trace r")
        .exits(2)
        .stderr_has("las-vegas-no-cd/n=6/constants=lean/engine=device");
    sandbox
        .elect("trace r --point n=6 --trial 60")
        .exits(2)
        .stderr_has("0 to 59");
}
