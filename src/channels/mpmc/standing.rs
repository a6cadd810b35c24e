//! The waiter of a stream or a sink, which have no pinned future to keep one in.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;

use super::raw::{RawChannel, Role, Ticket};
use super::shared::Shared;
use crate::queue::{Place, Waiter};

type Owning<T> = Waiter<Arc<Shared<T>>, RawChannel<T>>;

/// A waiter on the heap, made at its first use and then reused.
pub(super) struct Standing<T>(Option<Pin<Box<Owning<T>>>>);

impl<T> Standing<T> {
    pub(super) const NONE: Self = Self(None);

    #[inline]
    pub(super) fn place(
        &mut self,
        shared: &Arc<Shared<T>>,
        role: Role,
    ) -> Place<'_, RawChannel<T>> {
        let new = || Box::pin(Waiter::new(shared.clone(), Ticket::new(role, None)));
        self.0.get_or_insert_with(new).as_mut().parts().1
    }
}
