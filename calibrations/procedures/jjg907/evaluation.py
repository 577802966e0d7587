from ..evaluation import Evaluation


def evaluate(record: object) -> Evaluation:
    raise NotImplementedError
