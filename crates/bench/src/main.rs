//! Temporary.
mod bench;
mod cache;
mod subjects;
mod sweep;
mod trials;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let seed = std::env::args().nth(1).unwrap().parse().unwrap();
    let rounds = std::env::args().nth(2).unwrap().parse().unwrap();
    let bench = bench::Bench::new(Some("target/error-rates".into()));
    for s in sweep::draw(seed, rounds) {
        if std::env::var("ONLY").is_ok_and(|o| !s.config().contains(&o)) { continue; }
        let t = std::time::Instant::now();
        for c in bench.cases(&[s.clone()]) {
            let text = c.sweep.config();
            println!(
                "{:016x}\t{}\t{:?}\t{}\t{}\t{}\t{}\t{}",
                xxhash_rust::xxh3::xxh3_64(text.as_bytes()),
                text.replace('\n', " "),
                c.sweep.width,
                c.metric,
                c.law,
                c.law_is_true(),
                c.verdict.name(),
                c.reason
            );
        }
        eprintln!(
            "{:.2} {}",
            t.elapsed().as_secs_f64(),
            s.config().replace('\n', " ")
        );
    }
}
