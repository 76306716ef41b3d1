import json
import re


def report(name, action):
    """Prints the sorted rows of a DataFrame, any other value, or the error, for the test."""
    try:
        result = action()
        if hasattr(result, "collect"):
            result = sorted(result.collect(), key=repr)
    except Exception as error:
        result = f"{type(error).__name__}: {str(error)[:3000]}"
    print("REPORT", json.dumps([name, result]), flush=True)


def operators(frame):
    """The operators in a DataFrame's plan that run scalar functions."""
    plan = frame._jdf.queryExecution().executedPlan().toString()
    return re.findall("NodeEval|ArrowEvalPython", plan)
