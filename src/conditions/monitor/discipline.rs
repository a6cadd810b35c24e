//! Who runs after a signal.

/// The policy of a monitor: [`Mesa`] or [`Hoare`]. The trait is sealed.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait Discipline: Named + Send + Sync + Unpin + 'static {}

pub(crate) trait Named {
    const MONITOR_NAME: &str;
}

/// Signal-and-continue: the signaller keeps the monitor.
#[derive(Debug)]
#[non_exhaustive]
pub struct Mesa;

/// Signal-and-wait: the signalled waiter gets the monitor at once.
#[derive(Debug)]
#[non_exhaustive]
pub struct Hoare;

impl Discipline for Mesa {}
impl Discipline for Hoare {}

impl Named for Mesa {
    const MONITOR_NAME: &str = "Monitor";
}

impl Named for Hoare {
    const MONITOR_NAME: &str = "HoareMonitor";
}
