//! `plot` with options: a figure of the user's own.

use std::fs::{self, File};

use crate::support::Sandbox;

const SWEEP: &str = r#"
seed = 7
trials = 40

[[sweep]]
algorithm = "las-vegas-sender-cd"
n = [100, 1024, 1e4]
epsilon = [0.25, 0.5]
constants = "lean"
"#;

fn finished_run() -> Sandbox {
    let sandbox = Sandbox::with(SWEEP);
    sandbox.ok("run c.toml --out r");
    sandbox
}

fn has(bytes: &[u8], text: &str) -> bool {
    bytes.windows(text.len()).any(|at| at == text.as_bytes())
}

#[test]
fn a_pdf_is_vector_and_the_same_each_time() {
    let sandbox = finished_run();
    let figures = sandbox.files("r/figures");
    // As a run in progress holds it.
    let lock = File::open(sandbox.path("r/.lock")).unwrap();
    lock.try_lock().unwrap();

    let plot = "plot r --x epsilon --y energy_max --by n --width 3in";
    sandbox.ok(&format!("{plot} --out new/a.PDF --threads 1"));
    let caption = sandbox.ok(&format!("{plot} --out bare.svg --no-caption"));
    sandbox.ok(&format!("{plot} --out b.pdf"));
    let [pdf, again] = ["new/a.PDF", "b.pdf"].map(|name| fs::read(sandbox.path(name)).unwrap());
    assert!(pdf == again && pdf.starts_with(b"%PDF"));
    assert!(has(&pdf, "/FontFile") && has(&pdf, "DejaVuSans"));
    assert!(!has(&pdf, "/Subtype/Image") && !has(&pdf, "/Subtype /Image"));
    assert!(has(&pdf, "[0 0 216 "), "three inches are 216 points");

    caption.stdout_has("Trials at each point: 40.");
    let svg = sandbox.read("bare.svg");
    assert!(svg.contains("n = 100") && !svg.contains("Trials"));
    assert_eq!(sandbox.files("new").len(), 1);
    assert_eq!(sandbox.files("r/figures"), figures);
}

#[test]
fn each_kind_is_drawn_from_a_new_folder_and_a_released_one() {
    let sandbox = finished_run();
    let released = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/runs/small");
    for (kind, label) in [
        ("cdf", "at or below"),
        ("tail", "longer time"),
        ("histogram", "share of trials"),
    ] {
        let options = format!("--kind {kind} --y rounds --out f.svg");
        sandbox.ok(&format!("plot r {options} --where n=2^10,10000"));
        assert!(sandbox.read("f.svg").contains(label), "{kind}");
        let folder = released.replace(' ', "~");
        let old = sandbox.ok(&format!("plot {folder} {options}"));
        old.stderr_has("(tournament), at which every trial was censored");
    }
    let drawn = sandbox.ok("plot r --x log~log~n --y rounds~/~log~n --title Mine");
    assert!(
        drawn
            .out
            .starts_with("r/figures/plot-rounds-log-n-by-log-log-n-")
    );
    let svg = sandbox.read(&drawn.out.trim().replace(".png", ".svg"));
    assert!(svg.contains("Mine"));
}

#[test]
fn a_mistake_is_told_with_what_there_is() {
    let sandbox = finished_run();
    fs::create_dir(sandbox.path("taken.pdf")).unwrap();
    for (options, message) in [
        ("--y enrgy_max", "did you mean `energy_max`?"),
        ("--x log~m", "metrics: energy_max, energy_mean"),
        ("--by eps", "did you mean `epsilon`?"),
        ("--where colour=red", "keys: algorithm"),
        ("--where n=100,5", "n is one of: 100, 2^10, 10000"),
        ("--where n=100 --where n=1e4", "write KEY=A,B"),
        ("--where constants=laen", "did you mean `lean`?"),
        ("--where n>5", "write KEY=VALUE"),
        ("--kind cdf --x energy_mean", "energy_max, energy_leader"),
        ("--kind cdf --x 1/rounds", "must rise"),
        ("--kind histogram --x log~rounds", "--x-scale log"),
        ("--y algorithm", "has a number"),
        ("--x-min 0", "--x-scale linear"),
        ("--y-min 5 --y-max 2", "less than --y-max"),
        ("--y-max -1", "every value is above"),
        ("--width 85", "85mm"),
        ("--width 1cm", "from 60mm"),
        ("--out taken.pdf", "is no file"),
        ("--out c.toml/f.pdf", "is no folder"),
    ] {
        let ran = sandbox.elect(&format!("plot r {options}"));
        ran.exits(2).stderr_has(message);
    }
    // Before the folder is looked at.
    let ran = sandbox.elect("plot nowhere --out f.jpg");
    ran.exits(2).stderr_has(".png, .svg or .pdf");
}
