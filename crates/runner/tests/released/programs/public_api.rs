//! Every documented item of the release, under its path and with its type.
//! Compiling is the test: it fails if one is moved, renamed or changed.

#![expect(dead_code, reason = "it need only compile")]

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use elect_algorithms::baselines::{Detection, Uniform};
use elect_algorithms::catalogue::{
    Algorithm, Attack, CATALOGUE, CONSTANTS, Certificate, ESTIMATE_KEY, Fallback, ID_SPACE, IDS, Ids, Key, Kind, Refusal, Settings, Setup, TABLE_SEED, Table, Value, WorstSet, find,
};
use elect_algorithms::{
    Announced, Basic, Constants, Contest, Dense, Estimate, FewDevices, Instance, Instances, NumberError, Pairing, Pairs, Partitions, PhaseTwo, Size, Tournament, Unreachable, announce, parse_real,
};
use elect_channel::{
    Action, Coins, Election, Ending, Event, Execution, Fault, Feedback, Id, Labels, Message, Model, NoCd, Options, Outcome, Protocol, Radio, ReceiverCd, Role, Round, SenderCd, Streams, StrongCd, Trial, deal_coins, elect, simulate,
};
use elect_cohort::{Cohort, Unsupported};

fn is_plain_data<T: Clone + Debug + PartialEq + Send + Sync>() {}
fn is_copy<T: Copy + Debug>() {}
fn is_error<T: Error + Clone + Send + Sync + 'static>() {}
fn is_shown<T: Display>() {}
fn is_ordered<T: Ord + Hash + Default>() {}
fn is_model<M: Model>() -> (&'static str, bool) { (M::NAME, M::DETECTS_COLLISIONS) }
fn is_protocol<P: Protocol<Model = M, Own = O>, M, O>() {}
fn is_shared<T: Send + Sync>() {}

fn traits() {
    is_plain_data::<(Size, Value, Ids, Settings, Refusal, Table, WorstSet, Election, Event)>();
    is_copy::<(Algorithm, Key, Kind, Fallback, Detection, Constants, PhaseTwo, Pairs, Instance)>();
    is_copy::<(Round, Role, Ending, Outcome, Trial, Options, Feedback, Action, Streams)>();
    is_copy::<(Basic, Dense, FewDevices, Pairing, Tournament)>();
    is_shared::<(Setup, Cohort, Estimate, Instances, Partitions)>();
    is_error::<Fault>();
    is_error::<Refusal>();
    is_error::<NumberError>();
    is_error::<Unreachable>();
    is_error::<Unsupported>();
    is_shown::<Size>();
    is_shown::<Round>();
    is_shown::<Kind>();
    is_shown::<Value>();
    is_shown::<Constants>();
    is_shown::<Instance>();
    is_shown::<Attack>();
    is_shown::<Certificate>();
    is_ordered::<Round>();
    let _ = [is_model::<NoCd>, is_model::<SenderCd>, is_model::<ReceiverCd>, is_model::<StrongCd>];
    is_protocol::<Basic, NoCd, Coins>();
    is_protocol::<Estimate, NoCd, Coins>();
    is_protocol::<FewDevices, SenderCd, Coins>();
    is_protocol::<Partitions, SenderCd, Id>();
    is_protocol::<Announced<Tournament>, NoCd, Id>();
    is_protocol::<Announced<Dense>, NoCd, Id>();
    is_protocol::<Announced<Pairing>, SenderCd, Id>();
}

fn channel(event: Event, election: Election, execution: Execution<u8>) -> Result<(), Fault> {
    let streams = Streams::new(1_u64, Streams::GENERATOR);
    let mut coins: Coins = streams.trial(0_u64);
    let _: Coins = streams.row(0_u128);
    let options = Options { max_rounds: Round::HORIZON, max_events: 0_usize, silent: false };
    let _: Election = elect(&Basic::new(Constants::LEAN, 4), deal_coins(&mut coins, 2), options)?;
    let _: Execution<()> = simulate([1], options, async |radio: &Radio<StrongCd>, _| {
        radio.begin_iteration(1_u64);
        radio.note_id(true);
        radio.label_stage("");
        radio.label_part("");
        radio.label_step("");
        let sent: Feedback = radio.transmit(Round::ZERO + 1 + Round::new(1) * 2, 0).await;
        let heard: Option<Message> = radio.listen(Round::new(9)).await.message();
        let _: (bool, Option<u128>) = (sent.is_message(), heard);
    })?;
    let _: (Round, usize, Action, Option<Feedback>, Labels) = (event.round, event.device, event.action, event.feedback, event.labels);
    let _: (Trial, Option<usize>, Vec<Event>) = (election.trial, election.leader, election.events);
    let _: (Vec<Option<u8>>, Vec<u64>, Round, Vec<Event>) = (execution.results, execution.energy, execution.rounds, execution.events);
    let _ = Trial {
        outcome: Outcome::Elected,
        leaders: 1_u64,
        rounds: Round::ZERO,
        iterations: Some(1_u64),
        energy_max: 1_u64,
        energy_mean: 1.0_f64,
        energy_leader: Some(1_u64),
        ids_assigned: Some(1_u64),
    };
    let _: (bool, u128) = (Role::leader_if(true).leads(), Round::ZERO.get());
    Ok(())
}

/// These enums are exhaustive, so a new variant would break a user's `match`.
fn variants(all: (Role, Outcome, Ending, Feedback, Action)) -> &'static str {
    let (Role::Leader | Role::Follower) = all.0;
    let (Outcome::Elected | Outcome::Failed | Outcome::Censored) = all.1;
    let (Ending::Announcement | Ending::Fixed(_)) = all.2;
    let (Feedback::Silence | Feedback::Collision | Feedback::Message(_)) = all.3;
    let (Action::Listen | Action::Transmit(_)) = all.4;
    all.1.name()
}

fn numbers() -> Result<(), NumberError> {
    let size: Size = "2^40".parse()?;
    let _: (f64, f64, Option<u128>) = (size.log2(), size.to_f64(), size.to_u128());
    let _: bool = Size::from_log2(parse_real("0.5")?)? < Size::from(1_u128);
    let _ = [NumberError::Syntax, NumberError::NotWhole, NumberError::TooLarge, NumberError::InexactSum];
    Ok(())
}

async fn subroutines(radio: &Radio<SenderCd>, coins: &mut Coins) -> Result<(), Unreachable> {
    let start = Round::ZERO;
    let own: Result<Constants, (&str, &str)> = Constants::new(4_u64, 2_u64, 0.9, PhaseTwo::Dense);
    let constants = own.unwrap_or(Constants::PAPER);
    let _: (u64, u32, f64, &str) = (constants.slots_per_device(), constants.listens(), constants.sampling(), constants.phase_two().name());
    let _ = PhaseTwo::Tournament;

    let basic = Basic::new(constants, 8_u64);
    let _: (u64, u64, u32, Round, u64) = (basic.capacity(), basic.slots(), basic.listens(), basic.rounds(), basic.energy_cap());
    let _: Role = basic.run(radio, start, coins).await;
    let _: Option<u64> = basic.phase_one(radio, start, coins).await;
    let role: Role = basic.phase_two(radio, start, 0).await;
    let _: Option<Role> = announce(radio, start, role).await;

    let estimate = Estimate::new(constants, &Size::from(64), 0.25)?;
    let (_, instance): (&Size, &Instance) = (estimate.estimate(), estimate.instance());
    let _: (&Basic, Option<u64>, f64, Round) = (instance.basic(), instance.repetitions(), instance.crowd(), instance.rounds());

    let instances = Instances::new(constants, &[Pairs { first: 1_u128, last: 2_u128, confidence: 2_u32 }])?;
    let _: (u128, Round) = (instances.count(), instances.rounds());
    let _: Option<Id> = instances.run(radio, start, coins).await;

    let few = FewDevices::new(8_u128);
    let _: (u32, u64, u128, Round) = (FewDevices::PARTITIONS, FewDevices::SILENT_ENERGY, few.deadline(), few.rounds());
    let _: Option<Role> = few.run(radio, start, coins).await;

    let dense = Dense::capped(16_u128, 5_u32);
    let _: (u64, u64) = (dense.energy_cap(), Pairing::over(16).energy_cap());
    let _: Role = dense.run(radio, start, 0).await;
    let _: Role = Tournament::over(16).run(radio, start, 0).await;
    let _: Role = Pairing::over(16).compete(radio, start, 0).await;
    let _: Round = Announced(Dense::over(16)).0.rounds();
    let _: f64 = Partitions::new(16_u128, 4_u128, 0_u64).bad_table_bound();
    Ok(())
}

fn catalogue(uniform: impl Uniform, mut coins: Coins) -> Result<(), Box<dyn Error>> {
    let n = Size::from(2);
    let algorithm: &'static Algorithm = find("dense").unwrap_or(&CATALOGUE[0]);
    let Algorithm { name, about, source, model, time, energy, keys, build } = *algorithm;
    let _: ([&str; 6], &[Key]) = ([name, about, source, model, time, energy], keys);
    let [key, ..]: [Key; 5] = [CONSTANTS, ESTIMATE_KEY, ID_SPACE, IDS, TABLE_SEED];
    let _ = Key { name: "", symbol: "", about: "", kind: Kind::Size, fallback: Fallback::Required };
    let _ = [Kind::Count { min: 0, max: 1 }, Kind::Real { above: 0.0, below: 1.0 }, Kind::Word(&[]), Kind::Constants, Kind::Ids];
    let _ = [Fallback::Text(""), Fallback::DeviceCount, Fallback::Derived("")];
    let _ = [Value::Count(0), Value::Size(n.clone()), Value::Real(0.0), Value::Word(""), Value::Constants(Constants::LEAN)];
    let _ = [Ids::Random, Ids::Worst, Ids::List(vec![0])].map(Value::Ids);
    let _: bool = key.kind.admits(&key.kind.parse("")?);
    let _ = [Refusal::new(&key, 1), Refusal { key: "", reason: String::new() }];

    let settings: Settings = algorithm.settings(&n, |_: &Key| None)?;
    let _: (Option<&(Key, Value)>, Option<&Value>) = (settings.iter().next(), settings.get(""));
    let _: (u64, Option<u64>, &Size, f64, &str) = (settings.count(&key), settings.given_count(&key), settings.size(&key), settings.real(&key), settings.word(&key));
    let _: (Constants, u128) = (settings.constants(), settings.id_space()?);

    let _ = [Detection::SenderCd, Detection::ReceiverCd];
    let [setup, ..]: [Setup; 5] = [
        build(&settings)?,
        algorithm.setup(&n, &[("id_space", "16")])?,
        Setup::randomized(FewDevices::new(8)).fact("", 1).costing(|n: &Size| n.log2()),
        Setup::with_ids(Announced(Tournament::over(16)), &settings)?,
        Setup::uniform(uniform, Detection::StrongCd),
    ];
    setup.check(&n)?;
    let _: Election = setup.run(2_usize, &mut coins, Options::default())?;
    let _: (&str, Vec<(&str, String)>, Option<Vec<Id>>) = (setup.model(), setup.facts(&n), setup.ids(2, coins.clone()));
    if let Some(Table { header, rows }) = setup.schedule(&n) {
        let _: (Vec<&str>, Vec<Vec<String>>) = (header, rows);
    }
    if let Some(worst) = setup.worst_set(2)? {
        let _: (Vec<Id>, bool, u64, Round, Option<u64>) = (worst.ids, worst.exhaustive, worst.sets_tried, worst.most_rounds, worst.most_iterations);
    }
    let (certificate, attack): (Certificate, Attack) = (setup.certify(2)?, setup.adversary(2)?);
    let _: (bool, Option<&[Id]>) = (certificate.holds(), certificate.witness());
    let _: (bool, &[Id], f64) = (attack.defeats(), attack.deaf_ids(), attack.mean_silent_energy());

    let cohort = Cohort::new(&setup, &n, Round::HORIZON)?;
    let _: (f64, Trial, (Trial, Table)) = (cohort.neglected(), cohort.run(&mut coins)?, cohort.trace(&mut coins)?);
    let _ = [Unsupported::Algorithm, Unsupported::AlwaysCensored(Round::ZERO), Unsupported::TooCrowded, Unsupported::TooLong(Round::ZERO), Unsupported::TooMany(1_u32), Unsupported::TooFew];
    Ok(())
}

fn runner(own: &[elect::algorithms::catalogue::Algorithm], coins: elect::channel::Coins) {
    fn is_generator(_: impl elect::rand::RngExt) {}
    is_generator(coins);
    let _: Result<(), String> = elect::verify(&own[0]);
    let _: std::process::ExitCode = elect::main(own);
}
