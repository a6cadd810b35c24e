//! The names of a monitor's conditions.

/// Names something to wait for inside a monitor.
///
/// A condition is only a number, usually kept in a constant. Every monitor has its own queue for
/// each number, so one constant serves any number of monitors and nothing links them.
///
/// Conditions need no declaring and no memory. Those whose numbers differ by a multiple of eight
/// share a list, in which a signal steps over the waiters of the others; so count from zero.
///
/// # Examples
///
/// ```
/// use wakeline::Condition;
///
/// const NOT_EMPTY: Condition = Condition::new(0);
/// const NOT_FULL: Condition = Condition::new(1);
/// let forks_free = |diner: usize| Condition::new(diner);
///
/// assert_ne!(NOT_EMPTY, NOT_FULL);
/// assert_eq!(forks_free(4), forks_free(4));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Condition(usize);

impl Condition {
    /// How many lists a monitor spreads its conditions over.
    pub(super) const LISTS: usize = 8;

    /// The condition with this number.
    pub const fn new(number: usize) -> Self {
        Self(number)
    }

    pub(super) const fn list(self) -> usize {
        self.0 % Self::LISTS
    }
}
