//! Ways of saving a file that make a search miss, and what to tell the user of each.

use super::SAMPLE_SIZE;

#[derive(Clone, Copy)]
pub enum Cause {
    /// The pattern is there in this encoding.
    Encoding(&'static str),
    Normalization,
    /// A selected line was withheld, and the file has no NUL.
    NotUtf8,
    CarriageReturns,
    PatternsNotUtf8,
}

impl Cause {
    pub fn advice(self) -> String {
        match self {
            Self::Encoding(name) => format!(
                "the pattern is there in a legacy encoding, not in UTF-8; try --encoding {name}"
            ),
            Self::Normalization => "the pattern is there with its accents stored another way \
                 (composed against decomposed); try --normalize"
                .into(),
            Self::NotUtf8 => "lines that are not UTF-8 were not printed; name the file's encoding \
                 with --encoding, or print them as they are with -a"
                .into(),
            Self::CarriageReturns => "lines end in CR alone, so they were taken for one line; \
                 convert them with tr '\\r' '\\n'"
                .into(),
            Self::PatternsNotUtf8 => "patterns that are not UTF-8 match only the same bytes; \
                 convert them with iconv, or use --encoding if the files are saved alike"
                .into(),
        }
    }
}

/// What the first bytes of a text show of its line ends.
#[derive(Default)]
pub struct LineEnds {
    seen: usize,
    /// How much had been seen with the first carriage return.
    first_return: Option<usize>,
    is_ruled_out: bool,
}

impl LineEnds {
    pub fn take(&mut self, text: &[u8]) {
        for &byte in text.iter().take(SAMPLE_SIZE - self.seen) {
            self.is_ruled_out |= matches!(byte, b'\n' | 0);
            if self.is_ruled_out {
                return;
            }
            self.seen += 1;
            self.first_return = self.first_return.or((byte == b'\r').then_some(self.seen));
        }
    }

    pub fn are_carriage_returns(&self) -> bool {
        !self.is_ruled_out && self.first_return.is_some_and(|seen| seen < self.seen)
    }
}
