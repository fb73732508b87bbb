//! Unpacks the released library's source from git's history into `OUT_DIR`.

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

/// The library's own build script, so that both sides of a race are compiled alike.
#[path = "../../../crates/scout-search/build.rs"]
mod library_settings;

const COMMIT: &str = include_str!("../COMMIT");

fn run(command: &mut Command) -> Result<(), Box<dyn Error>> {
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("{command:?} ended with {status}").into()),
        Err(error) => Err(format!("cannot run {command:?}: {error}").into()),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../COMMIT");
    library_settings::main();
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or("cargo did not set OUT_DIR")?);
    let (archive, tree) =
        (out.join("source.tar"), format!("{}:crates/scout-search/src", COMMIT.trim()));
    run(Command::new("git").args(["-C", "../../..", "archive", &tree, "--output"]).arg(&archive))
        .map_err(|error| format!("{error}; this needs git's history: try `git fetch --unshallow`"))?;
    run(Command::new("tar").arg("-xf").arg(&archive).arg("-C").arg(&out))?;

    // `include!` takes no inner attribute and no inner comment.
    let root = fs::read_to_string(out.join("lib.rs"))?;
    let is_item = |line: &&str| !line.starts_with("//!") && !line.starts_with("#![");
    let items: String = root.split_inclusive('\n').filter(is_item).collect();
    Ok(fs::write(out.join("lib.rs"), items)?)
}
