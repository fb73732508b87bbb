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

/// Many lanes lie this far apart. With a fixed distance their addresses need no registers.
const SPACING: usize = 252;
/// An overlap of a word's length spares most seams their mending (`multi-rows`, common words).
const SHORT_OVERLAP: usize = 6;
const OVERLAP: usize = 12;
/// A longer needle could need whole lanes mended, so it gets few and long ones (`multi-hostile`).
const MAX_REACH_FOR_MANY: usize = 64;
/// In a text this short, overlaps and seams would cost more than lanes gain (`multi-rows`, 24 bytes).
const MAX_LEN_FOR_ONE: usize = 40;

/// An automaton of reversed needles. Its methods take only `ROOT`, and the states that it gave.
pub trait Steps {
    /// The state after one more byte.
    fn step(&self, state: State, byte: u8) -> State;

    /// What it tells of the longest needle that starts at the last byte read.
    fn longest(&self, state: State) -> u32;

    /// Takes each lane back over `len` bytes, and writes the longest needle at each. Lane `i` ends
    /// at the offset `i * spacing`. In the overlap only the last lane writes, since only its bytes
    /// are its own.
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
/// on at most `reach` bytes before the last one read. A long text gets `MANY` lanes.
#[inline]
pub fn scan<const MANY: usize>(
    automaton: &impl Steps,
    text: &[u8],
    reach: usize,
    longest: &mut [u32],
) {
    meter::record(Stage::Automaton, text.len());
    if text.len() <= MAX_LEN_FOR_ONE {
        in_lanes::<1>(automaton, text, ROOT, text.len(), longest);
        return;
    }
    let (mut end, mut state, tile) = (text.len(), ROOT, MANY * SPACING + reach.min(OVERLAP));
    while end >= tile && reach <= MAX_REACH_FOR_MANY {
        end -= tile;
        state = in_many_lanes::<MANY>(automaton, &text[end..][..tile], state, &mut longest[end..]);
    }
    const FEW: usize = 4;
    // Long needles may overlap a whole lane, and short ones an eighth of it.
    let share = if reach > MAX_REACH_FOR_MANY { FEW } else { 8 * FEW };
    let overlap = reach.min(SHORT_OVERLAP.max(end / share));
    in_lanes::<FEW>(automaton, &text[..end], state, end.saturating_sub(overlap) / FEW, longest);
}

#[inline(never)]
fn in_many_lanes<const MANY: usize>(
    automaton: &impl Steps,
    text: &[u8],
    state: State,
    longest: &mut [u32],
) -> State {
    in_lanes::<MANY>(automaton, text, state, SPACING, longest)
}

/// Reads `text` from the `state` at its end, and returns that at its start. What the lanes' spacing
/// leaves of the text is their overlap.
#[inline(always)]
fn in_lanes<const LANES: usize>(
    automaton: &impl Steps,
    text: &[u8],
    state: State,
    spacing: usize,
    longest: &mut [u32],
) -> State {
    let (overlap, longest) = (text[LANES * spacing..].len(), &mut longest[..text.len()]);
    let (bytes, out, mut states) = (text.as_ptr(), longest.as_mut_ptr(), [ROOT; LANES]);
    states[LANES - 1] = state;
    // SAFETY: the last lane starts at `LANES * spacing + overlap`, which is the end of both slices.
    // `scan` passes only the root, or a state that this returned.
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
    let differences = (1..LANES).fold(0, |all, lane| all | (states[lane] ^ guesses[lane - 1]));
    if differences == 0 {
        states[0]
    } else {
        mend(automaton, text, &states, &guesses, spacing, longest)
    }
}

/// Corrects each lane that began from a wrong guess. Returns the state at the text's start.
#[inline(never)]
fn mend(
    automaton: &impl Steps,
    text: &[u8],
    ends: &[State],
    guesses: &[State],
    spacing: usize,
    longest: &mut [u32],
) -> State {
    let mut state = ends[ends.len() - 1];
    for lane in (0..ends.len() - 1).rev() {
        // Once the guess and the truth lead to the same state, the rest of the lane is right.
        let (mut guess, mut at) = (guesses[lane], (lane + 1) * spacing);
        while state != guess && at > lane * spacing {
            meter::record(Stage::Automaton, 1);
            at -= 1;
            (state, guess) = (automaton.step(state, text[at]), automaton.step(guess, text[at]));
            longest[at] = automaton.longest(state);
        }
        if state == guess {
            state = ends[lane];
        }
    }
    state
}
