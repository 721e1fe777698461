//! The sentences that assert an outcome. Each is made from the verdicts, or is
//! withheld unless they bear it out.

use elect_messages::markdown;
use elect_verdicts::Verdict;

use super::Claim;
use crate::conclusion::{Conclusion, JudgedCheck};
use crate::experiment::{Stated, USUAL_SECTION};

/// The heading of the slips.
pub(super) const SLIPS: &str = "Slips in the text";

/// More series than this would swamp a sentence or a cell. The claim's own page
/// has them all.
pub(super) const MOST_SERIES: usize = 3;

/// A title states its claim, so it is only quoted unless that is confirmed.
pub(super) fn title(conclusion: &Conclusion<'_>) -> String {
    let title = markdown(&conclusion.experiment.title);
    if conclusion.is_confirmed() {
        return title;
    }
    format!("Not confirmed: “{title}”")
}

/// To follow "the claim".
pub(super) fn verdict(conclusion: &Conclusion<'_>) -> &'static str {
    match (conclusion.is_confirmed(), conclusion.holds()) {
        (true, _) => "holds",
        (false, true) => "**is undecided**",
        (false, false) => "**fails**",
    }
}

/// A finding or a slip, as `noun` says, or what stands in its place. `number`
/// counts it within its experiment.
pub(super) fn sentence(stated: &Stated<'_>, noun: &str, number: usize) -> String {
    match &stated.outcome {
        Ok(sentence) => markdown(sentence),
        Err(why) => format!(
            "**Not confirmed:** {}, since {}.",
            name(stated, noun, number),
            markdown(why)
        ),
    }
}

fn name(stated: &Stated<'_>, noun: &str, number: usize) -> String {
    match stated.spec.about.as_str() {
        "" => format!("{noun} {number}"),
        about => format!("the {noun} on {}", markdown(about)),
    }
}

/// All its findings, each with the checks that it rests on.
pub(super) fn on_its_page(conclusion: &Conclusion<'_>) -> Vec<String> {
    if conclusion.findings.is_empty() {
        return from_checks(conclusion);
    }
    let mut items = Vec::new();
    for (number, stated) in (1..).zip(&conclusion.findings) {
        let mut names = Vec::new();
        for &index in &stated.spec.checks {
            let check = conclusion.checks[index].check;
            let kind = if check.is_control() {
                "the control "
            } else {
                ""
            };
            names.push(format!("{kind}“{}”", check.name));
        }
        items.push(format!(
            "{}<br><sub>Rests on {}.</sub>",
            sentence(stated, "finding", number),
            markdown(&names.join(", "))
        ));
    }
    items
}

/// The sections of the report, in the order in which `claims` first name them.
/// Each has its title in plain text, and its items.
pub(super) fn sections<'a>(claims: &[Claim<'a>]) -> Vec<(&'a str, Vec<String>)> {
    let mut sections: Vec<(&str, Vec<String>)> = Vec::new();
    for &claim in claims {
        for (title, sentence) in in_the_report(claim.conclusion) {
            let item = format!("{sentence} ({})", claim.reference());
            match sections.iter_mut().find(|section| section.0 == title) {
                Some((_, items)) => items.push(item),
                None => sections.push((title, vec![item])),
            }
        }
    }
    sections
}

/// Each sentence, after the title of its section.
fn in_the_report<'a>(conclusion: &'a Conclusion<'_>) -> Vec<(&'a str, String)> {
    let mut placed = Vec::new();
    if conclusion.findings.is_empty() {
        for sentence in from_checks(conclusion) {
            placed.push((USUAL_SECTION, sentence));
        }
    }
    for (number, stated) in (1..).zip(&conclusion.findings) {
        if let Some(title) = &stated.spec.section {
            placed.push((title.as_str(), sentence(stated, "finding", number)));
        }
    }
    placed
}

/// For the top of the report: what of `claim` is not confirmed, if anything.
pub(super) fn doubt(claim: Claim<'_>) -> Option<String> {
    let conclusion = claim.conclusion;
    let mut lost = Vec::new();
    for (noun, all) in [
        ("finding", &conclusion.findings),
        ("slip", &conclusion.slips),
    ] {
        for (number, stated) in (1..).zip(all) {
            if stated.outcome.is_err() {
                lost.push(name(stated, noun, number));
            }
        }
    }
    if lost.is_empty() && conclusion.is_confirmed() {
        return None;
    }
    let mut text = format!(
        "{}, “{}”, {}.",
        claim.link(&format!("Claim {}", claim.number)),
        markdown(&conclusion.experiment.title),
        verdict(conclusion)
    );
    if conclusion.is_beyond_the_paper() {
        text += " It is beyond the paper.";
    }
    if !lost.is_empty() {
        text += &format!(" Not confirmed: {}.", lost.join("; "));
    }
    Some(text)
}

/// For an experiment with no findings. A control is news only if it goes wrong,
/// or if there is nothing else.
fn from_checks(conclusion: &Conclusion<'_>) -> Vec<String> {
    let checks = &conclusion.checks;
    let has_only_controls = checks.iter().all(|judged| judged.check.is_control());
    let mut sentences = Vec::new();
    for judged in checks {
        if has_only_controls || !judged.check.is_control() || !judged.is_confirmed() {
            sentences.push(markdown(&from_check(judged)));
        }
    }
    sentences
}

/// In plain text.
fn from_check(judged: &JudgedCheck<'_>) -> String {
    let JudgedCheck { check, result, .. } = judged;
    let verdict = result.verdict();
    let verb = match verdict {
        Verdict::Consistent => "are consistent with the claim that",
        Verdict::Inconclusive => "cannot decide whether",
        Verdict::Contradicted => "contradict the claim that",
    };
    let mut alike: Vec<_> = result.series.iter().collect();
    alike.retain(|series| series.finding.verdict == verdict);
    let mut text = format!(
        "On the points of the check “{}”{}, the results {verb} {}",
        check.name,
        check.control_note(),
        check.statement()
    );
    if result.series.len() > 1 {
        text += &format!(", in {} of {} series", alike.len(), result.series.len());
    }
    text += ".";
    if alike.len() > MOST_SERIES {
        return text;
    }
    for series in alike {
        // Constants without a verdict would pass for a result.
        let finding = &series.finding;
        let detail = if verdict == Verdict::Consistent && check.has_constants() {
            &finding.measured
        } else {
            &finding.reason
        };
        match series.label.as_str() {
            _ if detail.is_empty() => {}
            "" => text += &format!(" In detail: {detail}."),
            label => text += &format!(" For {label}: {detail}."),
        }
    }
    text
}
