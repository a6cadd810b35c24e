//! What a stage can end with.

/// `()`, or a `Result<(), _>` whose error converts into `E`.
pub(super) trait StageOutput<E> {
    fn into_result(self) -> Result<(), E>;
}

impl<E> StageOutput<E> for () {
    fn into_result(self) -> Result<(), E> {
        Ok(())
    }
}

impl<E: From<Cause>, Cause> StageOutput<E> for Result<(), Cause> {
    fn into_result(self) -> Result<(), E> {
        Ok(self?)
    }
}
