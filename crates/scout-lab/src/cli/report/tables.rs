//! The paper's Tables 1 to 3 and its Appendix C.

use std::iter::{once, zip};

use super::claims::WINNING_SPEED;
use super::document::FLAG;
use super::paper;
use super::results::{BRUTE_FORCE, Quantity, Results, SCOUT};
use super::statistics::{mean, mean_ratio};
use crate::Algorithm;
use crate::cli::contender::Contender;
use crate::cli::sheet::{Sheet, grouped, rounded};

const ABSENT: &str = "–";

pub fn label(name: &str) -> String {
    Contender::named(name).map_or(name.into(), Contender::label)
}

/// Our values on the Hamlet testbed, each row followed by the paper's if it has one.
pub fn beside_paper(results: &Results, quantity: Quantity) -> Sheet {
    let depths = results.hamlet.testbed.cases.iter().map(|case| case.label.as_str());
    let mut sheet = Sheet::new(["algorithm", "from"].into_iter().chain(depths), 2);
    let is_count = !matches!(quantity, Quantity::Nanoseconds);
    for contender in Contender::all() {
        if is_count && contender.algorithm().is_none() {
            continue;
        }
        let papers = paper::column(quantity, contender.name());
        let ours = results.on_hamlet(quantity, contender.name()).into_iter().enumerate();
        let ours = ours.map(|(case, value)| match &papers {
            _ if !is_count => rounded(value),
            Some(papers) if paper::is_gap(value, papers[case]) => {
                format!("{}{FLAG}", grouped(value as u64))
            }
            _ => grouped(value as u64),
        });
        sheet.push([contender.label(), "here".into()].into_iter().chain(ours));
        if let Some(papers) = &papers {
            let papers = papers.iter().map(|&value| grouped(value as u64));
            sheet.push([String::new(), "paper".into()].into_iter().chain(papers));
        }
    }
    sheet
}

/// Tables 1 and 2 in brief: each algorithm's totals, and how many of its counts are gaps.
pub fn totals_beside_paper(results: &Results) -> Sheet {
    let header = ["algorithm", "comparisons", "in the paper", "lookups", "in the paper", "gaps"];
    let mut sheet = Sheet::new(header, 1);
    let total = |counts: &[f64]| grouped(counts.iter().sum::<f64>() as u64);
    let row = |name| {
        let (mut cells, mut gaps) = (vec![label(name)], 0);
        for quantity in [Quantity::Comparisons, Quantity::Lookups] {
            let (ours, papers) =
                (results.on_hamlet(quantity, name), paper::column(quantity, name)?);
            cells.extend([total(&ours), total(&papers)]);
            gaps += zip(ours, papers).filter(|&(ours, papers)| paper::is_gap(ours, papers)).count();
        }
        cells.push(gaps.to_string());
        Some(cells)
    };
    for cells in Algorithm::all().iter().map(Algorithm::name).filter_map(row) {
        sheet.push(cells);
    }
    sheet
}

pub fn gap_causes() -> Sheet {
    let mut sheet = Sheet::new(["algorithm", "cause"], 2);
    for &(name, cause) in paper::GAP_CAUSES {
        sheet.push([label(name), cause.into()]);
    }
    sheet
}

/// Appendix C with measurements beside its opinions, the fastest on the Hamlet testbed first.
pub fn comparison(results: &Results) -> Sheet {
    let mut sheet = Sheet::new(
        [
            "algorithm",
            "paper: speed",
            "paper: memory efficiency",
            "short (ns)",
            "Hamlet (ns)",
            "long (µs)",
            "Hamlet, speed ÷ brute force",
            "tables (bytes)",
        ],
        3,
    );
    let needles = results.hamlet.testbed.cases.iter().map(|case| case.needle_text());
    let needles: Vec<Vec<u16>> = needles.map(|needle| needle.encode_utf16().collect()).collect();
    let brute_force = results.hamlet.nanoseconds(BRUTE_FORCE);
    let speed = |contender: Contender| {
        mean_ratio(&brute_force, &results.hamlet.nanoseconds(contender.name()))
    };
    let mut contenders: Vec<_> = Contender::all().collect();
    contenders.sort_by(|&a, &b| speed(b).total_cmp(&speed(a)));
    for contender in contenders {
        let name = contender.name();
        let ratings = paper::ratings(name).unwrap_or([ABSENT; 2]).map(String::from);
        let long = results.length.nanoseconds(name);
        let bytes = needles.iter().filter_map(|needle| contender.table_bytes(needle)).max();
        sheet.push(once(contender.label()).chain(ratings).chain([
            rounded(mean(&results.depth.nanoseconds(name))),
            rounded(mean(&results.hamlet.nanoseconds(name))),
            rounded(long[long.len() - 1] / 1_000.0),
            format!("{:.2}", speed(contender)),
            bytes.map_or(ABSENT.into(), grouped),
        ]));
    }
    sheet
}

/// How many times as fast as `rival` each of `names` is, on each testbed.
pub fn speed_ratios(results: &Results, names: &[&str], rival: &str) -> Sheet {
    let mut sheet = Sheet::new([&format!("speed ÷ {rival}"), "depth", "length", "Hamlet"], 1);
    for name in names {
        let ratios = results.testbeds().map(|(_, timed)| {
            format!("{:.2}", mean_ratio(&timed.nanoseconds(rival), &timed.nanoseconds(name)))
        });
        sheet.push(once(label(name)).chain(ratios));
    }
    sheet
}

/// Where Scout stands among all the lab's algorithms, on each testbed.
pub fn standings(results: &Results) -> Sheet {
    let header = ["testbed", "fastest", "its speed ÷ scout", "over 5% faster than scout"];
    let mut sheet = Sheet::new(header, 2);
    for (testbed, timed) in results.testbeds() {
        let scout = timed.nanoseconds(SCOUT);
        let speed = |name| (name, mean_ratio(&scout, &timed.nanoseconds(name)));
        let mut speeds: Vec<_> = Algorithm::all().iter().map(Algorithm::name).map(speed).collect();
        speeds.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        let ahead = speeds.iter().filter(|&&(_, speed)| speed > WINNING_SPEED).count();
        let (fastest, speed) = speeds[0];
        let ahead = format!("{ahead} of {}", speeds.len() - 1);
        sheet.push([testbed.into(), label(fastest), format!("{speed:.2}"), ahead]);
    }
    sheet
}

pub fn catalogue() -> Sheet {
    let mut sheet =
        Sheet::new(["algorithm", "idea", "preprocessing", "search at worst", "space", "source"], 6);
    for contender in Contender::all() {
        let details = contender.algorithm().map_or([ABSENT; 4], |algorithm| {
            [
                algorithm.preprocessing(),
                algorithm.worst_case(),
                algorithm.space(),
                algorithm.source(),
            ]
        });
        sheet.push(
            [contender.label(), contender.idea().into()]
                .into_iter()
                .chain(details.map(String::from)),
        );
    }
    sheet
}
