//! The `select!` macro.

/// Waits until one of several waits completes, and runs its branch. [Exactly one](mod@crate::select)
/// takes effect.
///
/// ```text
/// select! {
///     biased;                       // optional: of the ready arms, the first and not a random one
///     blocking;                     // optional: block this thread; feature `blocking`
///     PATTERN = WAIT => BRANCH,
///     PATTERN = WAIT, if GUARD => BRANCH,
///     PATTERN = WAIT, keep PLACE => BRANCH,
///     PATTERN = WAIT, if GUARD, keep PLACE => BRANCH,
///     default => BRANCH,            // optional: no arm is ready, so do not wait
///     else => BRANCH,               // optional: every guard is false
/// }
/// ```
///
/// - A wait is any [`Wait`](crate::Wait). [`select::stop`](crate::select::stop) makes one of any other
///   future, and `select::after` one of a timeout. A closed channel's arm is ready, with its error.
/// - A pattern has to match whatever the wait gives. Unlike in `tokio::select!`, `Some(m) = rx.recv()`
///   does not build: bind the `Option`, and match it in the branch.
/// - All guards are evaluated before any wait. If a guard is false, its wait is not evaluated.
/// - If an arm with `keep` is not chosen, `PLACE` is set to `Some` of what it had on offer, such as
///   the unsent message, before any branch runs. Without `keep` that is dropped.
/// - The waits have ended by the time a branch runs, and a branch may `break`, `return` or `.await`.
/// - It awaits, unless it is `blocking` or has a `default`. It allocates nothing.
/// - With several dozen arms, the crate that uses it may need a higher `recursion_limit`.
///
/// # Fairness and cancel safety
///
/// As for [`select::one_of`](crate::select::one_of).
///
/// # Panics
///
/// It panics if every guard is false, and there is neither an `else` nor a `default`.
///
/// # Examples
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
        $crate::__select!(@flags () await; $($input)*)
    };
}

/// The workings of [`select!`]. The state is `bias mode [arms] (default) (else)`, and an arm is
/// `{(pattern) (wait, guard) (place) (branch)}`.
#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    (@flags $bias:tt $mode:tt; biased; $($rest:tt)*) => {
        $crate::__select!(@flags (.biased()) $mode; $($rest)*)
    };
    (@flags $bias:tt $mode:tt; blocking; $($rest:tt)*) => {
        $crate::__select!(@flags $bias blocking; $($rest)*)
    };
    (@flags $bias:tt $mode:tt; $($rest:tt)*) => {
        $crate::__select!(@parse $bias $mode [] () (); $($rest)*)
    };

    (@parse $bias:tt $mode:tt [] $default:tt $else:tt;) => {
        ::core::compile_error!("`select!` needs an arm: `pattern = wait => branch`")
    };
    (@parse $bias:tt $mode:tt [$($arm:tt)*] $default:tt $else:tt;) => {{
        // Every guard comes before any wait, which may change what a later guard reads.
        let guards = $crate::__select!(@guards $($arm)*);
        // A `match`, so that an output can borrow a temporary of its wait.
        match $crate::__select!(@run $mode $default $crate::__select!(@make $bias guards $($arm)*)) {
            (outputs, has_waited_in_vain) => {
                let chosen = $crate::__select!(@choose outputs $($arm)*);
                $crate::__select!(@branch chosen has_waited_in_vain $default $else $($arm)*)
            }
        }
    }};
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
        $pattern:pat = $wait:expr $(, if $guard:expr)? $(, keep $place:expr)? => $branch:block
        $($rest:tt)*
    ) => {
        $crate::__select!(@parse $bias $mode
            [$($arm)* {($pattern) ($wait $(, $guard)?) ($($place)?) ($branch)}]
            $default $else; $($rest)*)
    };
    (@parse $bias:tt $mode:tt [$($arm:tt)*] $default:tt $else:tt;
        $pattern:pat = $wait:expr $(, if $guard:expr)? $(, keep $place:expr)? => $branch:expr
        $(, $($rest:tt)*)?
    ) => {
        $crate::__select!(@parse $bias $mode
            [$($arm)* {($pattern) ($wait $(, $guard)?) ($($place)?) ($branch)}]
            $default $else; $($($rest)*)?)
    };
    (@parse $bias:tt $mode:tt $arms:tt $default:tt $else:tt; $($rest:tt)*) => {
        ::core::compile_error!(::core::concat!(
            "an arm of `select!` is `pattern = wait[, if guard][, keep place] => branch,`; found `",
            ::core::stringify!($($rest)*),
            "`"
        ))
    };

    (@make ($($bias:tt)*) $guards:ident $($arm:tt)*) => {
        $crate::select::one_of($crate::__select!(@waits ($guards) $($arm)*))$($bias)*
    };
    (@guards) => { () };
    (@guards {$pattern:tt ($wait:expr $(, $guard:expr)?) $($more:tt)*} $($arm:tt)*) => {
        (($($guard)?), $crate::__select!(@guards $($arm)*))
    };
    (@waits ($guards:expr)) => { $guards };
    (@waits ($guards:expr) {$pattern:tt ($wait:expr) $($more:tt)*} $($arm:tt)*) => {
        ($wait, $crate::__select!(@waits ($guards.1) $($arm)*))
    };
    (@waits ($guards:expr) {$pattern:tt ($wait:expr, $guard:expr) $($more:tt)*} $($arm:tt)*) => {
        (
            if $guards.0 { ::core::option::Option::Some($wait) } else { ::core::option::Option::None },
            $crate::__select!(@waits ($guards.1) $($arm)*),
        )
    };

    (@run await () $select:expr) => { ($select.await, false) };
    (@run blocking () $select:expr) => { ($crate::Wait::blocking($select), false) };
    (@run $mode:tt ($default:expr) $select:expr) => {
        match $select {
            select => match $crate::Wait::cancel(::core::pin::pin!(select)) {
                ::core::result::Result::Ok(outputs) => (outputs, false),
                ::core::result::Result::Err(expired) => (expired.into_inner(), true),
            },
        }
    };

    // Gives `Ok(output)` inside as many `Err`s as there are arms before the chosen one.
    (@choose $outputs:ident) => { $outputs };
    (@choose $outputs:ident {$pattern:tt ($wait:expr $(, $guard:expr)?) ($($place:expr)?) $branch:tt} $($arm:tt)*) => {{
        let (first, rest) = $outputs;
        let rest = $crate::__select!(@choose rest $($arm)*);
        match $crate::__select!(@optional first $($guard)?) {
            ::core::option::Option::Some(::core::result::Result::Ok(output)) => {
                ::core::result::Result::Ok(output)
            }
            ::core::option::Option::Some(::core::result::Result::Err(_expired)) => {
                $($place = ::core::option::Option::Some(_expired.into_inner());)?
                ::core::result::Result::Err(rest)
            }
            ::core::option::Option::None => ::core::result::Result::Err(rest),
        }
    }};
    (@optional $output:ident) => { ::core::option::Option::Some($output) };
    (@optional $output:ident $guard:expr) => { $output };

    (@branch $chosen:ident $in_vain:ident $default:tt $else:tt
        {($pattern:pat) $wait:tt $place:tt ($branch:expr)} $($arm:tt)*
    ) => {
        match $chosen {
            ::core::result::Result::Ok(output) => {
                let $pattern = output;
                $branch
            }
            ::core::result::Result::Err(rest) => {
                $crate::__select!(@branch rest $in_vain $default $else $($arm)*)
            }
        }
    };
    (@branch $chosen:ident $in_vain:ident ($default:expr) ($else:expr)) => {
        match ($chosen, $in_vain) {
            ((), true) => $default,
            ((), false) => $else,
        }
    };
    (@branch $chosen:ident $in_vain:ident ($($default:expr)?) ($($else:expr)?)) => {
        match ($chosen, $in_vain) {
            ((), _) => $crate::__select!(@otherwise $($default)? $($else)?),
        }
    };
    (@otherwise $branch:expr) => { $branch };
    (@otherwise) => {
        ::core::panic!("every guard of `select!` is false, and it has no `else` arm")
    };
}
