//! `Setup::certify`.

use elect_channel::Outcome;

use crate::support::{all_sets, run_on, setup};

#[test]
fn the_repetitions_certified_serve_every_set_and_one_fewer_do_not() {
    for (n, constants) in [(2, "paper"), (3, "lean"), (11, "lean")] {
        let keys = [("id_space", "13"), ("constants", constants)];
        let trials = all_sets(13, n).map(|ids| run_on("derandomized", &ids, &keys));
        let needed = trials.map(|trial| trial.iterations.unwrap()).max().unwrap();

        let whole = setup("derandomized", n, &keys).certify(n).unwrap();
        assert!(whole.holds());
        assert!(
            whole
                .to_string()
                .contains(&format!("repetitions: {needed} serve every set"))
        );
        assert_eq!(
            run_on("derandomized", whole.witness().unwrap(), &keys).iterations,
            Some(needed)
        );

        for length in [needed, needed - 1] {
            let text = length.to_string();
            let keys = [keys[0], keys[1], ("repetitions", &text)];
            let cut = setup("derandomized", n, &keys).certify(n).unwrap();
            let fails =
                run_on("derandomized", cut.witness().unwrap(), &keys).outcome == Outcome::Failed;
            assert_eq!(
                (cut.holds(), fails),
                (length == needed, length < needed),
                "{cut}"
            );
            assert_eq!(cut.to_string().contains("counterexample"), fails);
        }
    }
}

#[test]
fn past_enumeration_the_union_bound_vouches_for_long_tables_only() {
    for (length, holds, chance) in [
        ("147", true, "at most 2^-20.0"),
        ("146", false, "at most 2^-19.0"),
        ("9", false, "not"),
    ] {
        let keys = [
            ("id_space", "2^64"),
            ("constants", "lean"),
            ("repetitions", length),
        ];
        let certificate = setup("derandomized", 2, &keys).certify(2).unwrap();
        let text = certificate.to_string();
        assert_eq!((certificate.holds(), certificate.witness()), (holds, None));
        assert!(
            text.starts_with("union-bound") && text.contains(&format!(": {chance}")),
            "{text}"
        );
        assert_eq!(text.contains("raise `repetitions` to 147"), !holds);
    }
}

#[test]
fn partitions_are_certified_up_to_the_root_of_their_parts() {
    for (id_space, parts, n, holds, kind) in [
        ("40", "16", 4, true, "exhaustive"),
        ("12", "2", 4, false, "exhaustive"),
        ("2^64", "16", 4, true, "union-bound"),
        ("2^64", "16", 5, false, "union-bound"),
    ] {
        let keys = [("id_space", id_space), ("parts", parts)];
        let certificate = setup("partitions", n, &keys).certify(n).unwrap();
        assert_eq!(certificate.holds(), holds, "{certificate}");
        assert!(certificate.to_string().starts_with(kind), "{certificate}");
    }
}

#[test]
fn what_has_no_table_or_the_wrong_n_is_refused() {
    let derandomized = setup("derandomized", 4, &[("id_space", "8")]);
    for (setup, n, key) in [
        (&setup("dense", 4, &[("id_space", "8")]), 4, "algorithm"),
        (&setup("estimate", 4, &[]), 4, "algorithm"),
        (&derandomized, 2, "estimate"),
        (&derandomized, 9, "id_space"),
        (&derandomized, 0, "n"),
    ] {
        assert_eq!(setup.certify(n).unwrap_err().key, key);
    }
}

/// XXH3 gives these two IDs one hash under every key.
#[test]
fn ids_whose_hashes_collide_are_served_as_the_certificate_says() {
    let twins = [14_190_881_133_394_760_877, 32_637_625_207_104_312_492];
    for (algorithm, key) in [
        ("derandomized", ("constants", "lean")),
        ("derandomized", ("constants", "paper")),
        ("partitions", ("parts", "256")),
    ] {
        for seed in ["0", "1", "2", "12345"] {
            let keys = [("id_space", "2^65"), ("table_seed", seed), key];
            assert_eq!(run_on(algorithm, &twins, &keys).outcome, Outcome::Elected);
            let certificate = setup(algorithm, 2, &keys).certify(2).unwrap();
            assert!(certificate.holds());
            let text = certificate.to_string();
            assert!(text.contains("assumes: that the rows are as good as independent"));
        }
    }
}

/// Each figure is what release e0114fb certified.
#[test]
fn a_table_that_the_release_certified_is_the_same_table() {
    for (algorithm, n, keys, needed, witness) in [
        (
            "derandomized",
            2,
            [("constants", "paper"), ("table_seed", "0")],
            35,
            &[48, 127][..],
        ),
        (
            "derandomized",
            3,
            [("constants", "lean"), ("table_seed", "5")],
            22,
            &[30, 89, 109][..],
        ),
        (
            "partitions",
            2,
            [("parts", "16"), ("table_seed", "9")],
            4,
            &[24, 124][..],
        ),
    ] {
        let keys = [[("id_space", "200")].as_slice(), &keys].concat();
        let certificate = setup(algorithm, n, &keys).certify(n).unwrap();
        assert!(
            certificate
                .to_string()
                .contains(&format!(": {needed} serve every set"))
        );
        assert_eq!(certificate.witness(), Some(witness));
    }
}
