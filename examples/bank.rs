//! A bank account as an active object, on tokio.
//!
//! The balance has no lock: one task owns it, and the others send it requests. A withdrawal has a
//! guard, so it waits for the money without holding anyone up, and a priority, which says who is
//! paid first when the money comes.

use std::time::Duration;

use wakeline::Wait;
use wakeline::active::{self, GivenUp, Handle, RequestError};

const URGENT: i32 = 1;
const ROUTINE: i32 = 0;

#[derive(Default)]
struct Ledger {
    balance: u32,
    paid: Vec<&'static str>,
}

/// A type round the handle gives the object its methods.
struct Account(Handle<Ledger>);

impl Account {
    /// One way: it does not wait for the money to be counted.
    async fn deposit(&self, amount: u32) -> Result<(), RequestError> {
        let deposit = self.0.send(move |ledger| ledger.balance += amount);
        deposit.await.map_err(RequestError::without_request)
    }

    /// Returns the balance that is left.
    async fn pay(
        &self,
        payee: &'static str,
        amount: u32,
        priority: i32,
    ) -> Result<u32, RequestError> {
        let withdraw = move |ledger: &mut Ledger| {
            ledger.balance -= amount;
            ledger.paid.push(payee);
            println!("paid {amount} for {payee}, leaving {}", ledger.balance);
            ledger.balance
        };
        (self.0.call(withdraw).priority(priority))
            .when(move |ledger| ledger.balance >= amount)
            .await
            .map_err(RequestError::without_request)
    }
}

#[tokio::main]
async fn main() -> Result<(), RequestError> {
    let (handle, object) = active::object(Ledger::default(), 8);
    let object = tokio::spawn(object);
    let account = Account(handle);

    // Both are held back at first. The holiday asked first, but the rent is urgent.
    let (holiday, rent, wages) = tokio::join!(
        biased;
        account.pay("a holiday", 300, ROUTINE),
        account.pay("the rent", 800, URGENT),
        account.deposit(1200),
    );
    assert_eq!((wages?, rent?, holiday?), ((), 400, 100));

    // A caller that gives up is told whether its request had started. This one never will.
    let yacht = account.0.call(|ledger| ledger.balance -= 5000);
    let yacht = yacht.when(|ledger| ledger.balance >= 5000);
    let patience = tokio::time::sleep(Duration::from_millis(10));
    let expired = yacht.until(patience).await.unwrap_err();
    assert!(matches!(expired.into_inner(), GivenUp::NotStarted(_)));
    println!("gave up on a yacht");
    account.deposit(5000).await?;

    // With its last handle gone, the object finishes its work and gives its state back.
    drop(account);
    let ledger = object.await.expect("no request panics");
    assert_eq!(
        (ledger.balance, ledger.paid),
        (5100, vec!["the rent", "a holiday"])
    );
    Ok(())
}
