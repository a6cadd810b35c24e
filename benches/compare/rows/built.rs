//! What is compiled in. Building less makes a round of tuning much shorter.

/// The families named at build time, separated by commas. Without it, all are built.
pub const FAMILIES: Option<&str> = option_env!("BENCH_FAMILIES");

/// Likewise the peers of the async channels.
pub const PEERS: Option<&str> = option_env!("BENCH_PEERS");

pub const fn has_family(family: &str) -> bool {
    is_among(family, FAMILIES)
}

pub const fn has_peer(peer: &str) -> bool {
    is_among(peer, PEERS)
}

const fn is_among(name: &str, chosen: Option<&str>) -> bool {
    let Some(chosen) = chosen else { return true };
    let (chosen, name) = (chosen.as_bytes(), name.as_bytes());
    // How much of the current name has been read, and whether it has matched so far.
    let (mut read, mut matching) = (0, true);
    let mut index = 0;
    while index <= chosen.len() {
        if index < chosen.len() && chosen[index] != b',' {
            matching = matching && read < name.len() && name[read] == chosen[index];
            read += 1;
        } else if matching && read == name.len() {
            return true;
        } else {
            (read, matching) = (0, true);
        }
        index += 1;
    }
    false
}
