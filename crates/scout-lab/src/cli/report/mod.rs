//! The `report` command: measure everything, judge the claims, and write the pages.

mod chart;
mod claims;
mod document;
mod figures;
mod pages;
mod paper;
mod results;
mod statistics;
mod tables;

use std::fs;
use std::path::{Path, is_separator};

use anyhow::{Context, Result, ensure};

use super::args::ReportArgs;
use super::commands::{DEBUG_NOTE, counts_for_csv, timings_for_csv};
use super::output::note;
use super::sheet::printable;
use document::Block;
use results::Results;

/// Writes the files, and returns the verdicts in brief.
pub fn write(args: &ReportArgs) -> Result<String> {
    let markdown =
        args.markdown.as_deref().map(|page| (page, page.with_file_name(document::IMAGES)));
    // Before the measurements, so that a bad path does not waste them.
    create_folder(&args.out)?;
    if let Some((page, images)) = &markdown {
        let is_folder = page.is_dir() || page.to_string_lossy().ends_with(is_separator);
        ensure!(!is_folder, "--markdown needs a file, but {} is a folder", page.display());
        create_folder(images)?;
    }
    if cfg!(debug_assertions) {
        note(DEBUG_NOTE);
    }
    let results = Results::measure(args.effort)?;
    let claims = claims::judge(&results);

    let page = args.out.join("index.html");
    save(&page, &document::to_html(&pages::full(&results, &claims, args)?))?;
    let timings = results.testbeds().map(|(_, timed)| (&timed.testbed, &timed.rows[..]));
    for (name, sheet) in [
        ("timings.csv", timings_for_csv(timings)),
        ("counts.csv", counts_for_csv(&results.hamlet.testbed, &results.counts)),
    ] {
        save(&args.out.join(name), &sheet.to_csv()?)?;
    }
    if let Some((page, images)) = &markdown {
        let blocks = pages::brief(&results, &claims, args, page)?;
        save(page, &document::to_markdown(&blocks))?;
        for block in &blocks {
            if let Block::Figure(figure) = block {
                save(&images.join(figure.file_name), &figure.svg)?;
            }
        }
    }
    let page = printable(&page.to_string_lossy());
    Ok(format!("{}\nWrote {page}\n", claims::summary(&claims).to_text()))
}

fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).with_context(|| format!("cannot create the folder {}", path.display()))
}

fn save(path: &Path, contents: &str) -> Result<()> {
    fs::write(path, contents).with_context(|| format!("cannot write {}", path.display()))
}
