//! Prints the time of the exact computation on one core: for usual points from
//! cold, and for a point of a long sweep.
//!
//! Arguments choose the cases whose names contain them all. Each line has a row
//! of `speed.py`'s table, the case, and its milliseconds, parted by tabs.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Setup, find};
use elect_exact::compute;

/// As in the `elect` binary.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Makes this program time one point, so that no cache has seen another.
const ONE_POINT: &str = "--one-point";
/// The best of this many processes is reported, since other work can only slow
/// one down.
const PROCESSES: usize = 3;
const USUAL_SIZES: [&str; 8] = [
    "2", "30", "1000", "10^6", "2^32", "2^200", "2^2^28", "2^2^48",
];
/// A sweep's sizes are evenly spaced in log n, between these values of it.
const SWEEPS: [(f64, f64); 2] = [(6.0, 32.0), (32.0, 1e6)];
const SWEEP_POINTS: u32 = 10_000;

fn main() {
    let mut words: Vec<String> = std::env::args().skip(1).collect();
    words.retain(|word| word != "--bench");
    if let [flag, algorithm, constants, n] = &words[..]
        && flag == ONE_POINT
    {
        let n = n.parse().expect("a size");
        println!("{}", milliseconds_each(&setup(algorithm, constants), &[n]));
        return;
    }
    let report = |row: &str, case: String, measure: &dyn Fn() -> f64| {
        let name = format!("{row}\t{case}");
        if words.iter().all(|word| name.contains(word)) {
            println!("{name}\t{:.3}", measure());
        }
    };
    for algorithm in ["las-vegas-no-cd", "las-vegas-sender-cd"] {
        for constants in ["lean", "paper"] {
            let row = format!("`{constants}` `{algorithm}`, from cold");
            for n in USUAL_SIZES {
                let case = format!("n = {n}");
                report(&row, case, &|| from_cold(algorithm, constants, n));
            }
            let row = format!("`{constants}` `{algorithm}`, in a sweep of 10,000");
            for (from, to) in SWEEPS {
                let case = format!("log n = {from} to {to}");
                let sizes = sweep(from, to);
                let setup = setup(algorithm, constants);
                report(&row, case, &|| milliseconds_each(&setup, &sizes));
            }
        }
    }
}

/// The schedule does not depend on n, and the engines need it anyway, so its
/// building is not timed.
fn setup(algorithm: &str, constants: &str) -> Setup {
    let algorithm = find(algorithm).expect("a known algorithm");
    let setup = algorithm.setup(&2.into(), &[("constants", constants)]);
    setup.expect("a valid case")
}

fn sweep(from: f64, to: f64) -> Vec<Size> {
    let mut sizes = Vec::new();
    for point in 0..SWEEP_POINTS {
        let share = f64::from(point) / f64::from(SWEEP_POINTS);
        sizes.push(Size::from_log2(from + share * (to - from)).expect("a size"));
    }
    sizes
}

fn milliseconds_each(setup: &Setup, sizes: &[Size]) -> f64 {
    let started = Instant::now();
    for n in sizes {
        let mean = black_box(compute(setup, n)).rounds_expected();
        assert!(mean.is_some(), "no mean for n = {n}");
    }
    1000.0 * started.elapsed().as_secs_f64() / sizes.len() as f64
}

fn from_cold(algorithm: &str, constants: &str, n: &str) -> f64 {
    let program = std::env::current_exe().expect("this program's path");
    let mut best = f64::INFINITY;
    for _ in 0..PROCESSES {
        let mut command = Command::new(&program);
        let output = command.args([ONE_POINT, algorithm, constants, n]).output();
        let output = output.expect("this program runs");
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{complaint}");
        let printed = String::from_utf8_lossy(&output.stdout);
        best = best.min(printed.trim().parse().expect("a time"));
    }
    best
}
