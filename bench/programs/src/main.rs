//! `programs CORPORA` lists the jobs. `programs CORPORA JOB` runs one for each line of its input, and
//! prints its answer and the seconds that it took.

mod jobs;

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;
use std::{env, fs, io};

/// A longer text would come from memory, where every search is as slow as the next.
const TEXT_BYTES: usize = 1 << 20;

/// Whole lines from the start of a corpus.
fn text_of(path: &Path) -> Result<String, Box<dyn Error>> {
    let mut bytes = fs::read(path).map_err(|error| format!("{}: {error}", path.display()))?;
    bytes.truncate(TEXT_BYTES);
    bytes.truncate(bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1));
    Ok(String::from_utf8(bytes)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let corpora = arguments.next().ok_or("usage: programs CORPORA [JOB]")?;
    let Some(name) = arguments.next() else {
        jobs::ALL.iter().for_each(|(name, ..)| println!("{name}"));
        return Ok(());
    };
    let (_, corpus, prepare) = jobs::ALL.iter().find(|job| job.0 == name).ok_or("no such job")?;
    let (text, job) = (text_of(&Path::new(&corpora).join(corpus))?, prepare());
    for line in io::stdin().lines() {
        line?;
        // The other side has just had the caches.
        black_box(job(&text));
        let start = Instant::now();
        let answer = job(black_box(&text));
        println!("{answer} {}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
