//! Hands a run's cells to the script that keeps `results/`.

use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::corpus;
use crate::report::Report;

/// The plot is drawn from these tables, so every entrant's speed is kept for their absent needles.
const PLOTTED: [&str; 2] = ["first match, one-shot", "long needles, one-shot"];

pub fn save(report: &Report) -> Result<()> {
    if cfg!(target_family = "wasm") {
        // WebAssembly can start no script, so `bench/run` hands these on.
        let path = corpus::repository().join("target/bench/wasm.tsv");
        return Ok(std::fs::write(path, lines(report, "WebAssembly, ")?)?);
    }
    let mut script = Command::new("python3")
        .args(["-m", "bench.report.collect", "--record", "--quiet"])
        .args(["--setup", "library", &format!("the {} back end", scout_search::Backend::current())])
        .current_dir(corpus::repository())
        .stdin(Stdio::piped())
        .spawn()
        .context("--record needs python3")?;
    let mut input = script.stdin.take().context("no pipe to python3")?;
    input.write_all(lines(report, "")?.as_bytes())?;
    drop(input);
    ensure!(script.wait()?.success(), "the results were not recorded");
    Ok(())
}

/// A line for each cell, with `prefix` before its table's title.
fn lines(report: &Report, prefix: &str) -> Result<String> {
    let mut lines = String::new();
    for table in &report.tables {
        let title = format!("{prefix}{}", table.title);
        for cell in &table.cells {
            let (row, column) = (&cell.row, &cell.column);
            writeln!(lines, "{title}\t{row}\tratio\t{column}\t{}", cell.ratio)?;
            if PLOTTED.contains(&title.as_str()) && row.ends_with("absent") {
                for (entrant, speed) in &cell.speeds.0 {
                    writeln!(lines, "{title}\t{row}\t{entrant}, GB/s\t{column}\t{speed}")?;
                }
            }
        }
    }
    Ok(lines)
}
