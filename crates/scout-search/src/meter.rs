//! Counts the work of each stage, for the tests of the linear bound and of their own reach.
//! Outside tests it compiles to nothing.

#[derive(Clone, Copy, Debug)]
pub enum Stage {
    Scan,
    Compare,
    Learn,
    Words,
    Skip,
    Factorise,
    Leap,
    /// Rows of a column that were decided as a group.
    Rows,
    /// The two filters for many needles, their automaton, its building, and folding.
    #[cfg(feature = "multi")]
    Nibbles,
    #[cfg(feature = "multi")]
    Grams,
    #[cfg(feature = "multi")]
    Automaton,
    #[cfg(feature = "multi")]
    Build,
    #[cfg(feature = "multi")]
    Fold,
    /// Other threads that were asked to help.
    #[cfg(feature = "rayon")]
    Helpers,
    /// Pieces that a haystack was cut into for them.
    #[cfg(feature = "rayon")]
    Pieces,
}

#[cfg(test)]
const STAGES: usize = 15;

#[cfg(test)]
std::thread_local! {
    static WORK: [core::cell::Cell<usize>; STAGES] =
        const { [const { core::cell::Cell::new(0) }; STAGES] };
}

/// Notes that `stage` went over this many units or windows.
#[inline(always)]
pub fn record(_stage: Stage, _units: usize) {
    #[cfg(test)]
    WORK.with(|work| work[_stage as usize].set(work[_stage as usize].get().saturating_add(_units)));
}

/// This thread's work since the last call, indexed by stage. A test calls it before its work too,
/// since on WebAssembly all tests share one thread.
#[cfg(test)]
pub fn take() -> [usize; STAGES] {
    WORK.with(|work| work.each_ref().map(core::cell::Cell::take))
}
