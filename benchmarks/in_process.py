"""The measurements that must be taken inside a process that uses mutbl.

sentences MODEL FILE    prints the seconds to tag a wd,init,tag file, one sentence a call
repeats FILE            prints the resident megabytes after each of twenty calls of learn
"""

import os
import subprocess
import sys
import time

import mutbl


def sentences(model: str, file: str) -> None:
    tagger = mutbl.load(model)
    corpus = mutbl.read_corpus(file, columns="wd,init,tag")
    untagged = [[token[:2] for token in sentence] for sentence in corpus]
    tagger.tag(untagged[0])
    start = time.perf_counter()
    for sentence in untagged:
        tagger.tag(sentence)
    print(time.perf_counter() - start)


def repeats(file: str) -> None:
    corpus = mutbl.read_corpus(file, columns="wd,init,tag")
    for _ in range(20):
        mutbl.learn(corpus, templates="brill26")
        kilobytes = subprocess.check_output(["ps", "-o", "rss=", "-p", str(os.getpid())])
        print(int(kilobytes) // 1024)


if __name__ == "__main__":
    if sys.argv[1] == "sentences":
        sentences(*sys.argv[2:])
    else:
        repeats(*sys.argv[2:])
