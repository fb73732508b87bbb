//! Hands a run's cells to the script that keeps `results/`.

use std::io::Write;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::corpus;
use crate::report::Report;

/// The plot is drawn from these tables, so every entrant's speed is kept for their absent needles.
const PLOTTED: [&str; 2] = ["first match, one-shot", "long needles, one-shot"];

pub fn save(report: &Report) -> Result<()> {
    let mut script = Command::new("python3")
        .args(["-m", "bench.report.collect", "--record", "--quiet"])
        .args(["--setup", "library", &format!("the {} back end", scout_search::Backend::current())])
        .current_dir(corpus::repository())
        .stdin(Stdio::piped())
        .spawn()
        .context("--record needs python3")?;
    let mut input = script.stdin.take().context("no pipe to python3")?;
    for table in &report.tables {
        for cell in &table.cells {
            let (title, row, column) = (&table.title, &cell.row, &cell.column);
            writeln!(input, "{title}\t{row}\tratio\t{column}\t{}", cell.ratio)?;
            if PLOTTED.contains(&title.as_str()) && row.ends_with("absent") {
                for (entrant, speed) in &cell.speeds.0 {
                    writeln!(input, "{title}\t{row}\t{entrant}, GB/s\t{column}\t{speed}")?;
                }
            }
        }
    }
    drop(input);
    ensure!(script.wait()?.success(), "the results were not recorded");
    Ok(())
}
