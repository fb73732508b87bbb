//! Seeded texts in the shapes of machine-written files.

use fastrand::Rng;

/// Makes the next piece of a text, given its number.
type Piece = fn(&mut Rng, usize) -> String;

pub const TEXTS: [(&str, Piece); 5] = [
    ("csv", csv_row),
    ("log", log_line),
    ("columns", padded_row),
    ("run", |_, _| "z".into()),
    ("abab", |_, _| "ab".into()),
];

const PEOPLE: &[&str] = &["Ada", "Boris", "Chen", "Dolores", "Emeka", "Fatima", "Gustav", "Hana"];
const CITIES: &[&str] = &["Lagos", "Lima", "Oslo", "San Francisco", "Seoul", "Sydney", "Warsaw"];
const STATES: &[&str] = &["paid", "paid", "paid", "pending", "refunded", "shipped"];
const PATHS: &[&str] = &["api/v1/users", "api/v1/orders", "static/img", "products", "search/page"];
const AGENTS: &[&str] = &[
    "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/126.0 Safari/537.36",
    "curl/8.5.0",
];

/// `bytes` of the text `name`, if it is one of [`TEXTS`].
pub fn text(name: &str, bytes: usize) -> Option<Vec<u8>> {
    let (_, piece) = TEXTS.iter().find(|text| text.0 == name)?;
    let mut random = Rng::with_seed(1);
    Some((0..).flat_map(|number| piece(&mut random, number).into_bytes()).take(bytes).collect())
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn csv_row(random: &mut Rng, number: usize) -> String {
    let (month, day, cents) = (random.u8(1..=12), random.u8(1..=28), random.u32(..100_000));
    let [person, city, state] = [PEOPLE, CITIES, STATES].map(|choices| pick(random, choices));
    let price = f64::from(cents) / 100.0;
    format!("{number},2024-{month:02}-{day:02},{person},{city},{price:.2},{state}\n")
}

pub fn log_line(random: &mut Rng, number: usize) -> String {
    let (hour, minute, second) = (number / 3600 % 24, number / 60 % 60, number % 60);
    format!(
        "10.{}.{}.{} - - [12/Mar/2024:{hour:02}:{minute:02}:{second:02} +0000] \
         \"{} /{}/{} HTTP/1.1\" {} {} \"-\" \"{}\"\n",
        random.u8(..4),
        random.u8(..),
        random.u8(..),
        pick(random, &["GET", "GET", "GET", "POST"]),
        pick(random, PATHS),
        random.u32(..10_000),
        pick(random, &[200, 200, 200, 200, 304, 404, 500]),
        random.u32(..50_000),
        pick(random, AGENTS),
    )
}

fn padded_row(random: &mut Rng, number: usize) -> String {
    let [person, city, state] = [PEOPLE, CITIES, STATES].map(|choices| pick(random, choices));
    format!("{number:<12}{person:<32}{city:<28}{:>14}  {state:<16}\n", random.u32(..100_000))
}
