//! The `select!` macro.

/// Waits until one of several futures completes, and runs its branch. Of this crate's waits,
/// [exactly one](mod@crate::select) takes effect.
///
/// ```text
/// select! {
///     biased;                       // optional: of the ready arms, the first and not a random one
///     blocking;                     // optional: block this thread; feature `blocking`
///     PATTERN = FUTURE => BRANCH,
///     PATTERN = FUTURE, if GUARD => BRANCH,
///     PATTERN = FUTURE, keep PLACE => BRANCH,
///     PATTERN = FUTURE, if GUARD, keep PLACE => BRANCH,
///     default => BRANCH,            // optional: no arm is ready, so do not wait
///     else => BRANCH,               // optional: every arm is disabled
/// }
/// ```
///
/// - An arm is anything that can be awaited. A [`Wait`](crate::Wait) that is not chosen is undone. Any
///   other future is dropped, and what it has done so far stays done; pass `&mut future` to keep it
///   for the next select. A reference to a wait counts as such a future.
/// - An arm is *disabled* if its guard is false, or once it has completed with an output that its
///   pattern does not match. That output is dropped, and the other arms go on waiting, with their
///   places and their offers. So `Some(m) = rx.recv()` leaves a closed channel out.
/// - All guards are evaluated before any future. If a guard is false, its future is not evaluated,
///   unlike in `tokio::select!`.
/// - If an arm with `keep` is still waiting when the select ends, `PLACE` is set to `Some` of what it
///   had on offer, such as the unsent message, before any branch runs. Without `keep` that is dropped.
/// - The futures have been dropped by the time a branch runs, and a branch may `break`, `return` or
///   `.await`. Their [temporaries](#temporaries) have not.
/// - It awaits, unless it is `blocking` or has a `default`. It allocates nothing.
/// - There can be up to 64 arms. With several dozen, the crate that uses it may need a higher
///   `recursion_limit`.
/// - It allows `unused_variables`, `unused_mut`, `unreachable_code` and `unreachable_patterns` for its own
///   copy of each pattern. So the caller can `deny` those lints, but not `forbid` them.
///
/// # Fairness and cancel safety
///
/// As for [`select::one_of`](crate::select::one_of).
///
/// # Panics
///
/// It panics if every arm is disabled, and there is neither an `else` nor a `default`. A losing
/// future's destructor can panic out of it, as [`select::one_of`](crate::select::one_of) describes.
///
/// # Temporaries
///
/// The temporaries in an arm's expression live until the branch has ended, like those of a `match`,
/// so that an output can borrow from them. Only in an arm with a guard are they dropped at once.
/// A lock's guard can be such a temporary, and then this deadlocks:
///
/// ```text
/// select! { () = sleep(*delay.lock().await) => *delay.lock().await += STEP }
/// ```
///
/// Take the value out in a statement before the select:
///
/// ```
/// use wakeline::{Mutex, select};
///
/// # smol::block_on(async {
/// # let sleep = |_seconds: u32| async {};
/// let delay = Mutex::new(1);
/// let seconds = *delay.lock().await;
/// select! { () = sleep(seconds) => *delay.lock().await += 1 }
/// assert_eq!(delay.into_inner(), 2);
/// # });
/// ```
///
/// # Examples
///
/// A loop that ends once a channel is closed and a future of another crate has completed:
///
/// ```
/// use wakeline::{mpsc, select};
///
/// # smol::block_on(async {
/// let (tx, mut rx) = mpsc::unbounded_channel();
/// let mut producer = smol::spawn(async move { (1..=3).for_each(|n| tx.send(n).unwrap()) });
/// let (mut sum, mut is_running) = (0, true);
/// loop {
///     select! {
///         Some(n) = rx.recv() => sum += n,
///         () = &mut producer, if is_running => is_running = false,
///         else => break,
///     }
/// }
/// assert_eq!(sum, 6);
/// # });
/// ```
///
/// A buffer of one job, which takes a new job only while it has none, and never loses one:
///
/// ```
/// use wakeline::{Latch, channel, select};
///
/// # smol::block_on(async {
/// let ((submit, incoming), (outgoing, worker)) = (channel::unbounded(), channel::bounded(0));
/// let done = Latch::new();
/// (1..=3).for_each(|job| submit.try_send(job).unwrap());
///
/// let buffer = async {
///     let mut job = None;
///     loop {
///         select! {
///             next = incoming.recv(), if job.is_none() => job = next.ok(),
///             _ = outgoing.send(job.take().unwrap()), if job.is_some(), keep job => {}
///             () = done.wait() => break job,
///         }
///     }
/// };
/// let work = async {
///     assert_eq!((worker.recv().await, worker.recv().await), (Ok(1), Ok(2)));
///     done.open();
/// };
/// let (held, ()) = futures::join!(buffer, work);
/// assert_eq!(held.or(incoming.try_recv().ok()), Some(3));
/// # });
/// ```
#[macro_export]
macro_rules! select {
    ($($input:tt)*) => {
        $crate::__select!(@flags false await; $($input)*)
    };
}

/// The workings of [`select!`]. The parser's state is `bias mode [arms] (default) (else)`, and an arm
/// is `{names (pattern) (future) (guard) (place) (branch)}`. Its four names are locals, which hygiene
/// keeps apart from those of the other arms. Hygiene does not keep the caller's constants and trait
/// methods out, hence the underscores.
#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    (@flags $bias:tt $mode:tt; biased; $($rest:tt)*) => {
        $crate::__select!(@flags true $mode; $($rest)*)
    };
    (@flags $bias:tt $mode:tt; blocking; $($rest:tt)*) => {
        $crate::__select!(@flags $bias blocking; $($rest)*)
    };
    (@flags $bias:tt $mode:tt; $($rest:tt)*) => {
        $crate::__select!(@parse $bias $mode [] () (); $($rest)*)
    };

    // The input is used up, so these four rules write the code.
    (@parse $bias:tt $mode:tt [] () ();) => {
        ::core::compile_error!("`select!` needs an arm: `pattern = future => branch`")
    };
    (@parse $bias:tt $mode:tt [] $default:tt ($else:expr);) => { $else };
    (@parse $bias:tt $mode:tt [] ($default:expr) ();) => { $default };
    (@parse $bias:tt $mode:tt [$({
        $is_on:ident $probe:ident $arm:ident $unspent:ident
        ($pattern:pat) ($future:expr) ($($guard:expr)?) ($($place:expr)?) ($branch:expr)
    })+] $default:tt $else:tt;) => {{
        // Every guard comes before any future, which may change what a later guard reads.
        $($(let $is_on: ::core::primitive::bool = $guard;)?)+
        $(let $probe = $crate::select::expansion::Probe::NEW;)+
        $crate::__select!(@bind [$(($arm = $crate::__select!(@admit $probe $is_on $future $(, $guard)?)))+] {
            // This block drops the futures before a branch runs. From one `let` to the next, `$arm`
            // is the future, the arm's ending, and its output.
            let ($((mut $arm, $unspent),)+ __none_is_ready) = {
                $(let $arm = ::core::pin::pin!($arm);)+
                let ($crate::__select!(@tree pair $($arm)+), __none_is_ready) =
                    $crate::__select!(@run $mode $default $crate::select::expansion::Selection::new(
                        $crate::__select!(@tree fork $((
                            $crate::select::expansion::Arm::new($probe.__source($arm), $crate::__select!(@filter $pattern))
                        ))+),
                        $crate::select::expansion::Biased::<$bias>,
                    ));
                $(let ($arm, $unspent) = $crate::select::expansion::split($arm);)+
                ($(($arm, $unspent),)+ __none_is_ready)
            };
            // A place is assigned only here, because an arm's future may have borrowed it.
            // The first arm goes last, so its value stays if two arms keep to one place.
            $crate::__select!(@tree backwards $({
                if let ::core::option::Option::Some(__offered) = { $unspent } {
                    $($place = ::core::option::Option::Some(__offered);)?
                }
            })+);
            $(if let ::core::option::Option::Some($pattern) = $arm { $branch } else)+ {
                $crate::__select!(@otherwise __none_is_ready $default $else)
            }
        })
    }};

    // Each of these takes one item from the input. A branch that is a block needs no comma.
    (@parse $bias:tt $mode:tt $arms:tt $default:tt $else:tt; , $($rest:tt)*) => {
        $crate::__select!(@parse $bias $mode $arms $default $else; $($rest)*)
    };
    (@parse $bias:tt $mode:tt $arms:tt () $else:tt; default => $branch:block $($rest:tt)*) => {
        $crate::__select!(@parse $bias $mode $arms ($branch) $else; $($rest)*)
    };
    (@parse $bias:tt $mode:tt $arms:tt () $else:tt; default => $branch:expr $(, $($rest:tt)*)?) => {
        $crate::__select!(@parse $bias $mode $arms ($branch) $else; $($($rest)*)?)
    };
    (@parse $bias:tt $mode:tt $arms:tt $default:tt (); else => $branch:block $($rest:tt)*) => {
        $crate::__select!(@parse $bias $mode $arms $default ($branch); $($rest)*)
    };
    (@parse $bias:tt $mode:tt $arms:tt $default:tt (); else => $branch:expr $(, $($rest:tt)*)?) => {
        $crate::__select!(@parse $bias $mode $arms $default ($branch); $($($rest)*)?)
    };
    (@parse $bias:tt $mode:tt $arms:tt $default:tt $else:tt; default $($rest:tt)*) => {
        ::core::compile_error!("`select!` takes one `default => branch`")
    };
    (@parse $bias:tt $mode:tt $arms:tt $default:tt $else:tt; else $($rest:tt)*) => {
        ::core::compile_error!("`select!` takes one `else => branch`")
    };
    (@parse $bias:tt $mode:tt [$($arm:tt)*] $default:tt $else:tt;
        $pattern:pat = $future:expr $(, if $guard:expr)? $(, keep $place:expr)? => $branch:block
        $($rest:tt)*
    ) => {
        $crate::__select!(@parse $bias $mode
            [$($arm)* {__is_on __probe __arm __unspent ($pattern) ($future) ($($guard)?) ($($place)?) ($branch)}]
            $default $else; $($rest)*)
    };
    (@parse $bias:tt $mode:tt [$($arm:tt)*] $default:tt $else:tt;
        $pattern:pat = $future:expr $(, if $guard:expr)? $(, keep $place:expr)? => $branch:expr
        $(, $($rest:tt)*)?
    ) => {
        $crate::__select!(@parse $bias $mode
            [$($arm)* {__is_on __probe __arm __unspent ($pattern) ($future) ($($guard)?) ($($place)?) ($branch)}]
            $default $else; $($($rest)*)?)
    };
    (@parse $bias:tt $mode:tt $arms:tt $default:tt $else:tt; $($rest:tt)*) => {
        ::core::compile_error!(::core::concat!(
            "an arm of `select!` is `pattern = future[, if guard][, keep place] => branch,`; found `",
            ::core::stringify!($($rest)*),
            "`"
        ))
    };

    (@admit $probe:ident $is_on:ident $future:expr) => { $probe.__admit($future) };
    (@admit $probe:ident $is_on:ident $future:expr, $guard:expr) => {
        if $is_on { $probe.__admit($future) } else { ::core::option::Option::None }
    };

    // A `match` for each arm, so that an output can borrow a temporary of its future. Two at a time
    // keep 64 arms within the default recursion limit.
    (@bind [] $body:tt) => { $body };
    (@bind [($a:ident = $first:expr)] $body:tt) => { match $first { $a => $body } };
    (@bind [($a:ident = $first:expr) ($b:ident = $second:expr) $($rest:tt)*] $body:tt) => {
        match $first { $a => match $second { $b => $crate::__select!(@bind [$($rest)*] $body) } }
    };

    // A pattern moves its bindings out of the value only once its match guard has passed. This guard
    // never passes, so the output stays whole.
    (@filter $pattern:pat) => {
        |mut output| {
            // The pattern's bindings go unused here, and all of it is unreachable for an output of `!`.
            #[allow(unused_variables, unused_mut, unreachable_code, unreachable_patterns)]
            {
                let mut __is_match = false;
                let output = match output {
                    $pattern if { __is_match = true; false } => ::core::unreachable!(),
                    output => output,
                };
                __is_match.then_some(output)
            }
        }
    };

    // Joins neighbours until one tree is left. It is balanced, so types nest only a few levels deep.
    (@tree $join:ident $root:tt) => { $root };
    (@tree $join:ident $($left:tt $right:tt)+) => {
        $crate::__select!(@tree $join $(($crate::__select!(@join $join $left $right)))+)
    };
    (@tree $join:ident $odd:tt $($left:tt $right:tt)+) => {
        $crate::__select!(@tree $join $odd $(($crate::__select!(@join $join $left $right)))+)
    };
    (@join fork $left:tt $right:tt) => { $crate::select::expansion::Fork { left: $left, right: $right } };
    (@join pair $left:tt $right:tt) => { ($left, $right) };
    (@join backwards $left:tt $right:tt) => {{ $right; $left }};

    // Gives the endings, and whether the select was given up for its `default`.
    (@run await () $select:expr) => { ($select.await, false) };
    (@run blocking () $select:expr) => { ($crate::Wait::blocking($select), false) };
    (@run $mode:tt ($default:expr) $select:expr) => {
        match $select {
            select => match $crate::Wait::cancel(::core::pin::pin!(select)) {
                ::core::result::Result::Ok(__endings) => (__endings, false),
                ::core::result::Result::Err(expired) => (expired.into_inner(), true),
            },
        }
    };

    (@otherwise $none_is_ready:ident ($default:expr) ($else:expr)) => {
        if $none_is_ready { $default } else { $else }
    };
    (@otherwise $none_is_ready:ident ($default:expr) ()) => { $default };
    (@otherwise $none_is_ready:ident () ($else:expr)) => { $else };
    (@otherwise $none_is_ready:ident () ()) => {
        ::core::panic!(
            "every guard of `select!` is false or its pattern has failed, and it has no `else` arm"
        )
    };
}
