//! The report: what was found, on what evidence, and a table of the claims.

use elect_messages::{counted, markdown};

use super::markup::{grid, image, joined, list, paper_link, section};
use super::{Claim, OVERVIEW, findings, numbered, reading};
use crate::conclusion::{Conclusion, JudgedCheck};
use crate::evidence::Evidence;

const LAWS: &str = "A law is confirmed if it fits better than its rivals, by more than stairs and \
    noise can explain. That is evidence, not proof.";

pub(crate) fn text(conclusions: &[Conclusion<'_>], quick: bool, trials: u64) -> String {
    let all = numbered(conclusions);
    let (claims, beyond) =
        all.split_at(all.partition_point(|claim| !claim.conclusion.is_beyond_the_paper()));
    let doubts: Vec<String> = all.iter().copied().filter_map(findings::doubt).collect();

    let mut body = vec![section("What was not confirmed", vec![list(&doubts)])];
    body.extend(found(claims, false));
    body.extend(found(beyond, true));
    body.push(section(findings::SLIPS, vec![list(&slips(&all))]));
    body.push(section("The evidence", evidence(conclusions, trials)));
    body.push(section("The claims", table_of_claims(&all)));

    let margins = reading::unknown_margins(&body);
    let mut blocks = vec![
        "# Report".into(),
        reading::warning(quick),
        format!("{}{}{margins}", papers(conclusions), reading::TERMS),
    ];
    blocks.extend(body);
    joined(blocks)
}

/// A sentence that links the papers which the experiments name, if any do.
fn papers(conclusions: &[Conclusion<'_>]) -> String {
    let (mut links, mut subject) = (Vec::new(), "These");
    for conclusion in conclusions {
        match conclusion.experiment.paper.as_ref().map(paper_link) {
            Some(link) if !links.contains(&link) => links.push(link),
            Some(_) => {}
            None => subject = "Some of these",
        }
    }
    if links.is_empty() {
        return String::new();
    }
    format!("{subject} experiments are about {}. ", links.join(" and "))
}

/// The sections of findings. The headline figures close the first.
fn found(claims: &[Claim<'_>], is_beyond: bool) -> Vec<String> {
    let mut figures = headline_figures(claims);
    let mut blocks = Vec::new();
    for (title, items) in findings::sections(claims) {
        let mut body = vec![list(&items)];
        body.append(&mut figures);
        blocks.push(headed(title, body, is_beyond));
    }
    if !figures.is_empty() {
        blocks.push(headed("The main laws", figures, is_beyond));
    }
    blocks
}

fn headed(title: &str, mut body: Vec<String>, is_beyond: bool) -> String {
    if !is_beyond {
        return section(title, body);
    }
    body.insert(0, reading::BEYOND.into());
    section(&format!("Beyond the paper: {title}"), body)
}

fn headline_figures(claims: &[Claim<'_>]) -> Vec<String> {
    let mut blocks = Vec::new();
    for &claim in claims {
        let prefix = claim.conclusion.experiment.folder() + "/";
        for judged in &claim.conclusion.checks {
            if judged.check.headline_figure().is_none() {
                continue;
            }
            blocks.push(headline_line(claim, judged));
            if let Some(name) = &judged.headline_file {
                blocks.push(image(claim.conclusion, &judged.check.name, &prefix, name));
            }
        }
    }
    blocks
}

/// Made from the verdicts, so that it says no more than they do.
fn headline_line(claim: Claim<'_>, judged: &JudgedCheck<'_>) -> String {
    let JudgedCheck { check, result, .. } = judged;
    let mut verdict = format!("**{}**", result.verdict().name());
    let all = result.series.len();
    if all > 1 {
        let alike = result.verdicts().filter(|&own| own == result.verdict());
        verdict += &format!(" on {} of {all} series", alike.count());
    }
    let statement = markdown(&check.statement());
    format!("{statement}: {verdict} ({})", claim.reference())
}

fn slips(claims: &[Claim<'_>]) -> Vec<String> {
    let mut items = Vec::new();
    for claim in claims {
        for (number, slip) in (1..).zip(&claim.conclusion.slips) {
            let sentence = findings::sentence(slip, "slip", number);
            items.push(format!("{sentence} ({})", claim.reference()));
        }
    }
    items
}

fn evidence(conclusions: &[Conclusion<'_>], trials: u64) -> Vec<String> {
    let (mut evidence, mut has_laws) = (Evidence::default(), false);
    for conclusion in conclusions {
        evidence.add(&conclusion.evidence);
        let mut checks = conclusion.checks.iter();
        has_laws |= checks.any(|judged| judged.check.law().is_some());
    }
    let mut text = format!(
        "`elect check --report` wrote this page from {}.",
        counted(trials, "trial")
    );
    if has_laws {
        text += &format!(" {LAWS}");
    }
    vec![text, list(&reading::evidence(&evidence))]
}

fn table_of_claims(claims: &[Claim<'_>]) -> Vec<String> {
    let mut rows = Vec::new();
    for claim in claims {
        let Claim { number, conclusion } = claim;
        let title = claim.link(&format!("{number}. {}", findings::title(conclusion)));
        let mut verdict = findings::verdict(conclusion).to_owned();
        if conclusion.is_beyond_the_paper() {
            verdict += ", beyond the paper";
        }
        let kinds = conclusion.evidence.kinds.iter();
        rows.push(vec![
            // Other documents link to a claim by this name.
            format!("<a id=\"claim-{number}\"></a>{title}"),
            verdict,
            Vec::from_iter(kinds.map(|kind| kind.name())).join(", "),
        ]);
    }
    vec![
        format!(
            "Each page has a claim's checks, figures and method. [The overview]({OVERVIEW}) has \
             their constants side by side."
        ),
        grid(&["Claim", "Verdict", "Evidence"], &rows),
    ]
}
