"""Looking through what an appraisal has to say."""


def told(result, words):
    """Return the findings whose text holds `words`."""
    return [each for each in result["findings"] if words in each["text"]]
