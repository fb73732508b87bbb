//! `--unwrap`: taking the line breaks out of a text, piece by piece.

use super::offsets::OffsetMap;

#[derive(Default)]
pub struct Unwrapper {
    /// How much unwrapped text has been given out.
    position: u64,
    /// Whether the last piece ended in a carriage return, which a newline may yet follow.
    holds_return: bool,
    joined: Vec<u8>,
}

impl Unwrapper {
    /// Replaces `unwrapped` by `text` without its LFs and CRLFs. `text` is the last that was added
    /// to `offsets`, which is told what has been taken out.
    pub fn unwrap(
        &mut self,
        text: &[u8],
        is_last: bool,
        unwrapped: &mut Vec<u8>,
        offsets: &mut OffsetMap,
    ) {
        let mut text = text;
        if self.holds_return {
            self.joined.clear();
            self.joined.push(b'\r');
            self.joined.extend_from_slice(text);
            text = &self.joined;
        }
        self.holds_return = !is_last && text.ends_with(b"\r");
        let widths = offsets.widths().map(|all| all.split_off(all.len() - text.len()));
        let keep_widths = |offsets: &mut OffsetMap, kept: std::ops::Range<usize>| {
            if let (Some(all), Some(widths)) = (offsets.widths(), &widths) {
                all.extend_from_slice(&widths[kept]);
            }
        };
        unwrapped.clear();
        let mut start = 0;
        for newline in scout_search::find_iter(text, b"\n") {
            let end = newline - usize::from(text[start..newline].ends_with(b"\r"));
            unwrapped.extend_from_slice(&text[start..end]);
            keep_widths(offsets, start..end);
            let width = widths.as_ref().map_or((newline + 1 - end) as u64, |widths| {
                widths[end..=newline].iter().map(|&width| u64::from(width)).sum()
            });
            offsets.push_break(self.position + unwrapped.len() as u64, width);
            start = newline + 1;
        }
        unwrapped.extend_from_slice(&text[start..text.len() - usize::from(self.holds_return)]);
        keep_widths(offsets, start..text.len());
        self.position += unwrapped.len() as u64;
    }
}
