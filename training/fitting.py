"""Fits the networks to lessons."""
from collections.abc import Callable

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

from chance import Array
from lessons import BLOCK, PAIR_SIZE, SAMPLES, Lessons
from network import Judge, Sieve

STRIPS_PER_BATCH, BATCHES_PER_ROUND = 64, 250
PATCHES_PER_BATCH = 1024
LEARNING_RATE, DECAY = 4e-3, 0.02

# To the sieve, losing a short line is this many times as bad as passing a letter.
LOSS = 12

# Most strips are plain, so each is drawn by its last mean loss, between these limits. The upper one keeps a strip
# with wrong labels from coming up all the time.
EASIEST, HARDEST = 0.03, 0.25

# A strip that is drawn more often counts for less, by this power. At 0, a plain line would be as doubtful as the rare
# gap that looks like it.
FAIRNESS = 0.75


def mirrors() -> list[Array]:
    """The orders of a block's numbers that mirror a strip across its line, along it, both ways and not at all."""
    plain = np.arange(BLOCK // 2 * PAIR_SIZE).reshape(-1, PAIR_SIZE)
    samples, facts = plain[:, :2 * SAMPLES].reshape(-1, 2, 2, SAMPLES // 2), plain[:, 2 * SAMPLES:]
    return [np.hstack((samples[::along, ::along, :, ::across].reshape(-1, 2 * SAMPLES), facts[::along])).ravel()
            for along in (1, -1) for across in (1, -1)]


def inputs(numbers: Array, blocks: Array) -> tuple[Tensor, Tensor]:
    strips = np.repeat(np.arange(len(blocks)), blocks)
    return torch.from_numpy(np.ascontiguousarray(numbers)).float() / 32, torch.from_numpy(strips)


def fit_judge(lessons: Lessons, batches: int, seed: int) -> Judge:
    rng, orders, judge = np.random.default_rng(seed), mirrors(), Judge()
    learn = _learner(judge, batches)
    losses, shares, drawn = np.full(len(lessons.blocks), HARDEST / 2), np.empty(0), np.empty(0, np.int64)
    for batch in range(batches):
        if batch % BATCHES_PER_ROUND == 0:
            shares = np.clip(losses, EASIEST, HARDEST)
            drawn = rng.choice(len(shares), (BATCHES_PER_ROUND, STRIPS_PER_BATCH), p=shares / shares.sum())
        if batch % (batches // 20 + 1) == 0:
            print(f"batch {batch} of {batches}: mean loss {losses.mean():.4f}", flush=True)
        along = -1 if batch % 4 > 1 else 1
        chosen = drawn[batch % BATCHES_PER_ROUND]
        part = lessons.only(chosen)
        numbers, strips = inputs(part.numbers[::along].take(orders[batch % 4], axis=1), part.blocks[::along])
        labels = torch.from_numpy(part.labels[::along, ::along].astype(np.float32))
        loss = binary_cross_entropy_with_logits(judge(numbers, strips), labels, (labels >= 0).float(), reduction="none")
        fair = (HARDEST / 2 / shares[chosen][::along]) ** FAIRNESS
        learn((loss.mean(dim=1) * torch.from_numpy(fair.astype(np.float32))[strips]).mean())
        sums = np.bincount(strips.numpy(), loss.detach().numpy().mean(axis=1))[::along]
        losses[chosen] = sums / np.minimum(part.blocks, 8)
    return judge


def fit_sieve(patches: Array, worths: Array, batches: int, seed: int) -> Sieve:
    rng, sieve = np.random.default_rng(seed), Sieve()
    learn = _learner(sieve, batches)
    labels, weights = torch.from_numpy(worths > 0).float(), torch.from_numpy(np.where(worths > 0, LOSS * worths, 1))
    for _ in range(batches):
        chosen = rng.integers(0, len(worths), PATCHES_PER_BATCH)
        odds = sieve(torch.from_numpy(patches[chosen]).float() / 32)
        learn(binary_cross_entropy_with_logits(odds, labels[chosen], weights[chosen].float()))
    with torch.no_grad():
        passes = (sieve(torch.from_numpy(patches[:200_000]).float() / 32) > 0).numpy()
    print(f"the sieve keeps {np.average(passes, weights=worths[:200_000]):.1%} of the worth of true ridges, and "
          f"{passes[worths[:200_000] == 0].mean():.1%} of the others", flush=True)
    return sieve


def _learner(network: torch.nn.Module, batches: int) -> Callable[[Tensor], None]:
    optimiser = torch.optim.AdamW(network.parameters(), LEARNING_RATE, weight_decay=DECAY, foreach=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, LEARNING_RATE, batches, pct_start=0.05,
                                                   anneal_strategy="linear", cycle_momentum=False)

    def learn(loss: Tensor) -> None:
        optimiser.zero_grad(set_to_none=True)
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.5)
        optimiser.step()
        schedule.step()

    return learn
