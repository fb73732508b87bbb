//! Times several ways of doing one job, interleaved, and checks that they agree.

use std::hint::black_box;
use std::time::Instant;

use anyhow::{Result, ensure};

/// A job is repeated until a lap takes this long, so that the clock's own cost vanishes.
const MIN_LAP_SECONDS: f64 = 200e-6;
/// An entrant with laps this long, and this many times the third fastest, runs only two rounds.
const HOPELESS_SECONDS: f64 = 3e-3;
const HOPELESS_FACTOR: f64 = 4.0;

struct Entrant<'a> {
    name: &'static str,
    job: Box<dyn FnMut() -> Option<u64> + 'a>,
    repeats: usize,
    laps: Vec<f64>,
}

pub struct Race<'a> {
    bytes: usize,
    entrants: Vec<Entrant<'a>>,
}

impl<'a> Race<'a> {
    /// A race over a job that covers `bytes` of text.
    pub fn new(bytes: usize) -> Self {
        Self { bytes, entrants: Vec::new() }
    }

    /// Adds an entrant, whose `job` returns a digest of its answers.
    pub fn enter(&mut self, name: &'static str, mut job: impl FnMut() -> u64 + 'a) -> &mut Self {
        self.push(name, Box::new(move || Some(job())))
    }

    /// Adds an entrant whose answers are not comparable: a bare read, or another job's.
    pub fn enter_unchecked(&mut self, name: &'static str, mut job: impl FnMut() + 'a) -> &mut Self {
        self.push(
            name,
            Box::new(move || {
                job();
                None
            }),
        )
    }

    fn push(&mut self, name: &'static str, job: Box<dyn FnMut() -> Option<u64> + 'a>) -> &mut Self {
        self.entrants.push(Entrant { name, job, repeats: 1, laps: Vec::new() });
        self
    }

    /// Runs one round to warm up and compare answers, and then `rounds` that count.
    pub fn run(&mut self, rounds: u16) -> Result<Speeds> {
        let mut first_answer = None;
        let mut warm_ups = Vec::new();
        for entrant in &mut self.entrants {
            let start = Instant::now();
            let answer = (entrant.job)();
            warm_ups.push(start.elapsed().as_secs_f64().max(1e-9));
            if let Some(answer) = answer {
                let (other, expected) = *first_answer.get_or_insert((entrant.name, answer));
                ensure!(answer == expected, "{} and {other} gave different answers", entrant.name);
            }
        }
        let mut sorted = warm_ups.clone();
        sorted.sort_by(f64::total_cmp);
        let hopeless = HOPELESS_SECONDS.max(HOPELESS_FACTOR * sorted[2.min(sorted.len() - 1)]);
        for round in 0..rounds {
            for (entrant, &warm_up) in self.entrants.iter_mut().zip(&warm_ups) {
                if round < 2 || warm_up < hopeless {
                    entrant.repeats = (MIN_LAP_SECONDS / warm_up).ceil() as usize;
                    entrant.lap();
                }
            }
        }
        let speed = |entrant: &mut Entrant| {
            entrant.laps.sort_by(f64::total_cmp);
            (entrant.name, self.bytes as f64 / entrant.laps[(entrant.laps.len() - 1) / 2] / 1e9)
        };
        Ok(Speeds(self.entrants.iter_mut().map(speed).collect()))
    }
}

impl Entrant<'_> {
    fn lap(&mut self) {
        let start = Instant::now();
        for _ in 0..self.repeats {
            black_box((self.job)());
        }
        self.laps.push(start.elapsed().as_secs_f64() / self.repeats as f64);
    }
}

/// Each entrant's median speed, in GB/s.
#[derive(Clone)]
pub struct Speeds(pub Vec<(&'static str, f64)>);

impl Speeds {
    pub fn of(&self, name: &str) -> Option<f64> {
        self.0.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    /// The speed of `ours` over that of the fastest of `peers` that ran.
    pub fn ratio(&self, ours: &str, peers: &[&str]) -> f64 {
        let fastest = peers.iter().filter_map(|peer| self.of(peer)).fold(f64::NAN, f64::max);
        self.of(ours).unwrap_or(f64::NAN) / fastest
    }
}

/// Folds a sequence of answers into one number that depends on each of them and on their order.
#[inline(always)]
pub fn digest(answers: impl IntoIterator<Item = usize>) -> u64 {
    let mut digest = 0u64;
    for answer in answers {
        digest = digest.rotate_left(1).wrapping_add(answer as u64);
    }
    digest
}
