//! The path of an end that finds the cell busy.

use super::*;

#[test]
fn an_end_that_found_the_cell_busy_reads_the_state_that_was_put_back() {
    let (sender, mut receiver) = ends();
    assert!(!receiver.poll_settled(Some(Waker::noop())));
    assert_eq!(sender.state_contended(), RECEIVER);
    assert_eq!(sender.send(1), Ok(()));
    assert_eq!(receiver.state_contended(), SENT);
}
