//! Running an automaton backwards over a text, in several *lanes* at once.
//!
//! Each step of an automaton waits for the one before. So the text is cut into lanes, which take
//! their steps in turn, and the waits overlap. A lane cannot know the state in which the next one
//! will end. It starts at the root a little way into that lane, and has nearly always caught up by
//! its own first byte. Where it has not, the *seam* between the two is mended afterwards.
//!
//! ```text
//! text     ├────────────────────────────────┤
//! lane 0   ◄────────┼╌╌╌┤                        ╌╌╌ is the overlap, which a lane
//! lane 1            ◄────────┼╌╌╌┤               reads only to find its state
//! lane 2                     ◄──────────────┤
//! ```

use crate::meter::{self, Stage};

pub type State = u32;
pub const ROOT: State = 0;

/// From this length on, twice the lanes repay their overlaps (`multi-rows`, against `multi-dense`).
const LONG_TEXT: usize = 192;
/// An overlap of a word's length spares most seams their mending (`multi-rows`, common words).
const LEAST_OVERLAP: usize = 6;

/// An automaton of reversed needles. Its methods take only `ROOT`, and the states that it gave.
pub trait Steps {
    /// The state after one more byte.
    fn step(&self, state: State, byte: u8) -> State;

    /// The longest needle that starts at the last byte read.
    fn longest(&self, state: State) -> u32;

    /// Takes each lane back over `len` bytes, and writes the longest needle at each. Lane `i` ends
    /// at the offset `i * spacing`. In the overlap only the last lane writes, as it has no other's bytes.
    ///
    /// # Safety
    /// `text` and `longest` must have all those offsets, and the states must be this automaton's.
    unsafe fn run<const LANES: usize, const IS_OVERLAP: bool>(
        &self,
        states: &mut [State; LANES],
        text: *const u8,
        longest: *mut u32,
        spacing: usize,
        len: usize,
    );
}

/// Writes the longest needle at each start of `text`, of those that end within it. A state depends
/// on at most `reach` bytes before the last one read.
#[inline]
pub fn scan(automaton: &impl Steps, text: &[u8], reach: usize, longest: &mut [u32]) {
    meter::record(Stage::Automaton, text.len());
    if text.len() < LONG_TEXT {
        scan_in::<4>(automaton, text, reach, longest)
    } else {
        scan_in::<8>(automaton, text, reach, longest)
    }
}

#[inline(never)]
fn scan_in<const LANES: usize>(
    automaton: &impl Steps,
    text: &[u8],
    reach: usize,
    longest: &mut [u32],
) {
    let longest = &mut longest[..text.len()];
    let wanted_overlap = reach.min(LEAST_OVERLAP.max(text.len() / LANES));
    let spacing = text.len().saturating_sub(wanted_overlap) / LANES;
    let overlap = text.len() - LANES * spacing;
    let (bytes, out, mut states) = (text.as_ptr(), longest.as_mut_ptr(), [ROOT; LANES]);
    // SAFETY: the last lane starts at `LANES * spacing + overlap`, which is the end of both slices.
    let guesses = unsafe {
        automaton.run::<LANES, true>(
            &mut states,
            bytes.add(spacing),
            out.add(spacing),
            spacing,
            overlap,
        );
        let guesses = states;
        automaton.run::<LANES, false>(&mut states, bytes, out, spacing, spacing);
        guesses
    };
    if overlap >= reach {
        return;
    }
    for lane in (0..LANES - 1).rev() {
        // Once the guess and the truth lead to the same state, the rest of the lane is right.
        let (mut state, mut guess) = (states[lane + 1], guesses[lane]);
        let mut offsets = (lane * spacing..(lane + 1) * spacing).rev();
        while state != guess {
            let Some(at) = offsets.next() else {
                states[lane] = state;
                break;
            };
            meter::record(Stage::Automaton, 1);
            (state, guess) = (automaton.step(state, text[at]), automaton.step(guess, text[at]));
            longest[at] = automaton.longest(state);
        }
    }
}
