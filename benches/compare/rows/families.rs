//! Which families are compiled in. Building only one makes a round of tuning much shorter.

/// The families named at build time, separated by commas. Without it, all are built.
pub const CHOSEN: Option<&str> = option_env!("BENCH_FAMILIES");

pub const fn is_built(family: &str) -> bool {
    let Some(chosen) = CHOSEN else { return true };
    let (chosen, family) = (chosen.as_bytes(), family.as_bytes());
    // How much of the current name has been read, and whether it has matched so far.
    let (mut read, mut matching) = (0, true);
    let mut index = 0;
    while index <= chosen.len() {
        if index < chosen.len() && chosen[index] != b',' {
            matching = matching && read < family.len() && family[read] == chosen[index];
            read += 1;
        } else if matching && read == family.len() {
            return true;
        } else {
            (read, matching) = (0, true);
        }
        index += 1;
    }
    false
}
