from ..evaluation import Evaluation


def evaluate(record: object) -> Evaluation:
    raise NotImplementedError


evaluate_2008 = evaluate_2023 = evaluate
