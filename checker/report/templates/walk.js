// The reader is the oracle, and walks the optimal learner's tree.
{
  const board = document.querySelector("#walk .board");
  let rounds;

  const tree = () => DATA.learner[feedbackOf(board)];
  const node = () => tree()[rounds.at(-1)?.reply.next ?? 0];

  function replyButton(reply) {
    const { committee, known, left } = node();
    const after = 1 + tree()[reply.next].left;
    const button = make(
      "button",
      { type: "button", class: after === left ? "best" : "" },
      make("span", {}, reply.candidate < K + known ? "Again " : "New: ", ...replyText(reply)),
      make("small", {}, `up to ${rejections(rounds.length + after)} in all`),
    );
    button.addEventListener("click", () => {
      rounds.push({ committee, reply });
      show();
      (board.querySelector(".replies button") ?? board.querySelector("[data-do=undo]")).focus();
    });
    return button;
  }

  function show() {
    const { committee, replies } = node();
    const proposal = make("b", {}, "The learner proposes ", make("i", {}, spelled(committee)), ". ");
    const prompt = replies.length
      ? "Which candidate do you return?"
      : `No profile allows another reply, so you must accept after ${rejections(rounds.length)}.`;
    board.querySelector(".says").replaceChildren(proposal, prompt);
    board.querySelector(".replies").replaceChildren(...replies.map(replyButton));
    showLog(board, rounds);
    allow(board, "undo", rounds.length > 0);
  }

  wire(board, {
    undo() {
      rounds.pop();
      show();
    },
    restart() {
      rounds = [];
      show();
    },
  });
}
