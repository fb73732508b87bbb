//! The `scout-lab` command. It lives in the library to reach the watcher, and is no part of its API.

mod args;
mod commands;
mod contender;
mod measure;
mod output;
mod progress;
mod report;
mod sheet;
mod testbed;
mod trace;

use std::process::ExitCode;

use clap::Parser;

use args::Command;
use output::{note, print};

/// The status of every failure, as clap gives to a bad argument.
const FAILURE: u8 = 2;

/// Runs the command on the process's arguments.
pub fn main() -> ExitCode {
    let output = match Command::parse() {
        Command::List => Ok(commands::list()),
        Command::Counts(args) => commands::counts(&args),
        Command::Time(args) => commands::time(&args),
        Command::Trace(args) => trace::draw(&args),
        Command::Report(args) => report::write(&args),
    };
    match output.and_then(|text| print(&text)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            note(&format!("{error:#}"));
            ExitCode::from(FAILURE)
        }
    }
}
